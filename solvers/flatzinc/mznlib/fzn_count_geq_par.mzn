include "gecode_natives.mzn";

% c >= the number of times y occurs in x.
predicate fzn_count_geq_par(array[int] of var int: x, int: y, int: c) =
  gecode_at_most_int(c, array1d(x), y);
