include "gecode_natives.mzn";

predicate fzn_count_eq_reif(array[int] of var int: x, var int: y, var int: c, var bool: b) =
  if length(x) = 0 then b <-> c = 0 else gecode_count_reif(array1d(x), y, c, b) endif;

predicate fzn_count_eq_imp(array[int] of var int: x, var int: y, var int: c, var bool: b) =
  if length(x) = 0 then b -> c = 0 else gecode_count_imp(array1d(x), y, c, b) endif;
