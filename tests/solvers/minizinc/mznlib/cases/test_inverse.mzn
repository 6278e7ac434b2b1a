% variants: 3
% unsatisfiable: 3
% native: gecode_inverse_offsets
% native 2: gecode_inverse_offsets
include "inverse.mzn";

int: variant;
array[-1..1] of var 0..4: f;
array[2..4] of var -1..2: g;

constraint
  if variant = 1 then
    inverse(f, g)
  elseif variant = 2 then
    % Its own inverse.
    let { array[int] of var int: h = array1d(0..2, f); } in inverse(h, h) /\ g[2] = g[3]
  else
    % Different lengths.
    inverse(f, array1d(2..3, [g[2], g[3]]))
  endif;
