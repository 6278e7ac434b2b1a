include "gecode_natives.mzn";

predicate fzn_exactly_int(int: n, array[int] of var int: x, int: v) =
  gecode_count(array1d(x), v, n);
