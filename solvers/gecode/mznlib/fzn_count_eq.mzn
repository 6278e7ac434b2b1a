include "gecode_natives.mzn";

predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) =
  if length(x) = 0 then c = 0 else gecode_count(array1d(x), y, c) endif;
