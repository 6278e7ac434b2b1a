% variants: 4

int: variant;
bool: reference;
var set of 1..4: s;
var set of 1..4: t;

% MiniZinc orders sets as their sorted lists of elements.
function array[int] of var int: listed(var set of int: a) =
  [sum (v in 1..4) (v * (v in a /\ sum (w in 1..v) (w in a) = k)) | k in 1..4];

constraint
  if variant = 1 then
    if reference then
      lex_less(listed(s), listed(t))
    else
      s < t
    endif
  elseif variant = 2 then
    if reference then
      lex_lesseq(listed(s), listed(t))
    else
      s <= t
    endif
  elseif variant = 3 then
    if reference then
      lex_less(listed(s), listed(t)) = (1 in s)
    else
      (s < t) = (1 in s)
    endif
  else
    if reference then
      lex_lesseq(listed(s), listed(t)) = (2 in t)
    else
      (s <= t) = (2 in t)
    endif
  endif;
