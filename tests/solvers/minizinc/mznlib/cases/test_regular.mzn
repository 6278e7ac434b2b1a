% variants: 4
% unsatisfiable: 4
% native: gecode_regular
include "regular.mzn";

int: variant;
bool: reference;
array[1..3] of var -1..2: x;
var bool: b;
array[int] of int: next = [1, 2, 3, 0, 1, 3];

constraint
  if variant = 1 then
    regular(x, 3, 2, array2d(1..3, 1..2, next), 1, {1, 3})
  elseif variant = 2 then
    % Symbols that do not start at 1, and a repeated variable.
    regular(x ++ [x[1]], 3, -1..0, array2d(1..3, -1..0, next), 1, 1..2)
  elseif variant = 3 then
    if reference then
      b <-> x = [1, 1, 2]
    else
      b <-> regular(x, 3, 2, array2d(1..3, 1..2, next), 1, {2})
    endif
  else
    % An empty word.
    if reference then
      false
    else
      regular([x[i] | i in 1..0], 3, 2, array2d(1..3, 1..2, next), 1, {2})
    endif
  endif;
