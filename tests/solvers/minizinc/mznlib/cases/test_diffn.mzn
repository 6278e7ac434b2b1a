% variants: 6
% unsatisfiable: 5
% native: gecode_nooverlap
% native 2: gecode_nooverlap
% native 3: gecode_nooverlap
include "diffn.mzn";
include "diffn_nonstrict.mzn";

int: variant;
array[1..3] of var 0..2: x;
array[1..3] of var -1..0: y;
var 0..2: u;

constraint
  if variant = 1 then
    diffn(x, y, [2, 1, 1], [1, 2, 1])
  elseif variant = 2 then
    diffn(x, y, [2, u + 1, 1], [1, u + 1, 1])
  elseif variant = 3 then
    % A side of 0.
    diffn(x, y, [2, 1, u], [2, 1, 1])
  elseif variant = 4 then
    diffn_nonstrict(x, y, [2, 1, u], [2, 1, 1])
  elseif variant = 5 then
    % A shared coordinate, with no room side by side.
    diffn([x[1], x[2]], [y[1], y[2]], [3, 3], [3, 2]) /\ y[1] = y[2]
  else
    % Reified.
    u = 0 <-> diffn(x, y, [2, 1, 1], [1, 2, 1])
  endif;
