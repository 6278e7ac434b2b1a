% variants: 4
% native: gecode_bin_packing_load
% native 2: gecode_bin_packing_load
% native 3: gecode_bin_packing_load
include "bin_packing.mzn";
include "bin_packing_capa.mzn";
include "bin_packing_load.mzn";

int: variant;
array[1..3] of var -1..2: x;
array[1..2] of var -1..4: load;

constraint
  if variant = 1 then
    bin_packing_load(load, x, [2, 0, 3])
  elseif variant = 2 then
    % Negative bins.
    bin_packing_load(array1d(-1..0, load), x, [2, 1, 3])
  elseif variant = 3 then
    bin_packing(3, x, [2, 1, 3]) /\ bin_packing_capa(array1d(0..1, [1, 3]), load, [1, 2])
  else
    % Reified.
    load[1] = 0 <-> bin_packing(3, x, [2, 1, 3])
  endif;
