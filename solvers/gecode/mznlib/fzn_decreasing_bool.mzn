include "gecode_natives.mzn";

predicate fzn_decreasing_bool(array[int] of var bool: x) =
  if length(x) < 2 then true else gecode_decreasing_bool(array1d(x)) endif;
