include "gecode_natives.mzn";

predicate fzn_at_least_int(int: n, array[int] of var int: x, int: v) =
  gecode_at_least_int(n, array1d(x), v);
