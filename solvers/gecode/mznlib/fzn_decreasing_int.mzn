include "gecode_natives.mzn";

predicate fzn_decreasing_int(array[int] of var int: x) =
  if length(x) < 2 then true else gecode_decreasing_int(array1d(x)) endif;
