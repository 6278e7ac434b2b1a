include "gecode_natives.mzn";

predicate fzn_sort(array[int] of var int: x, array[int] of var int: y) =
  if length(x) = 0 then true else gecode_sort(array1d(x), array1d(y)) endif;
