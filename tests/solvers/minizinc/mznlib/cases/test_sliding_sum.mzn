% variants: 2
include "sliding_sum.mzn";

int: variant;
array[0..4] of var 0..1: x;

constraint
  if variant = 1 then
    sliding_sum(1, 2, 3, x)
  else
    % Values other than 0 and 1.
    sliding_sum(1, 3, 2, [2 * v | v in x])
  endif;
