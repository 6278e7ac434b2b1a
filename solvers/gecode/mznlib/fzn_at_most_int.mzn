include "gecode_natives.mzn";

predicate fzn_at_most_int(int: n, array[int] of var int: x, int: v) =
  gecode_at_most_int(n, array1d(x), v);
