include "gecode_natives.mzn";

predicate fzn_all_different_int(array[int] of var int: x) =
  if length(x) < 2 then true else gecode_all_different_int(array1d(x)) endif;
