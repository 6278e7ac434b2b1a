include "reference_natives.mzn";

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
  gecode_cumulatives(array1d(s), array1d(d), array1d(r), b);
