% variants: 5
% native: gecode_precede gecode_precede_set
include "value_precede.mzn";
include "value_precede_chain.mzn";

int: variant;
bool: reference;
array[1..3] of var -1..2: x;
array[1..2] of var set of 1..2: s;

constraint
  if variant = 1 then
    value_precede(2, 0, x) /\ value_precede(2, 1, s)
  elseif variant = 2 then
    value_precede_chain([1, -1, 2], x) /\ value_precede(1, 2, [s[1]])
  elseif variant = 3 then
    if reference then
      x[3] = 0 <-> (x[1] in {-1, 1} /\ x[2] != 0 /\ (x[2] = 2 -> x[1] = 1))
    else
      x[3] = 0 <-> value_precede_chain([1, 2, 0], [x[1], x[2]])
    endif
  elseif variant = 4 then
    % A value that precedes itself, and one element.
    value_precede(1, 1, x) /\ value_precede(0, 2, [x[1]])
  else
    if reference then
      (x[1] != 0 /\ (x[2] = 0 -> x[1] = 2)) xor (s[1] != {1} /\ (s[2] = {1} -> s[1] = {2}))
    else
      value_precede(2, 0, [x[1], x[2]]) xor value_precede(2, 1, s)
    endif
  endif;
