include "gecode_natives.mzn";

% c > the number of times y occurs in x.
predicate fzn_count_gt_par(array[int] of var int: x, int: y, int: c) =
  gecode_at_most_int(c - 1, array1d(x), y);
