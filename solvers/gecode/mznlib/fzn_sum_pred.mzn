include "fzn_sum_set.mzn";

predicate fzn_sum_pred(var int: i, array[int] of set of int: sets, array[int] of int: cs,
                       var int: s) =
  fzn_sum_set([k | k in index_set(cs)], array1d(cs), sets[i], s);
