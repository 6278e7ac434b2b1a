% variants: 5

int: variant;
bool: reference;
var 0..3: i;
var 0..3: j;
var bool: b;

constraint
  if variant = 1 then
    if reference then
      i + 3 * j != 4
    else
      0.5 * i + 1.5 * j != 2.0
    endif
  elseif variant = 2 then
    if reference then
      b <-> i + 3 * j != 4
    else
      b <-> 0.5 * i + 1.5 * j != 2.0
    endif
  elseif variant = 3 then
    if reference then
      b <-> i != j
    else
      b <-> int2float(i) != int2float(j)
    endif
  elseif variant = 4 then
    % A variable without bounds.
    if reference then
      b <-> 2 * j <= i
    else
      let { var float: f; } in 2.0 * f + i = 3.0 /\ (b <-> f + j < 1.75)
    endif
  else
    if reference then
      b <-> i in 1..2
    else
      b <-> float_in(i / 2, 0.25, 1.25)
    endif
  endif;
