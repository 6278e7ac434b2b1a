include "gecode_natives.mzn";

predicate fzn_increasing_bool(array[int] of var bool: x) =
  if length(x) < 2 then true else gecode_increasing_bool(array1d(x)) endif;
