include "gecode_natives.mzn";

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  if length(t) = 0 then
    b <-> card(index_set_1of2(t)) > 0
  else
    gecode_table_int_reif(array1d(x), array1d(t), b)
  endif;

predicate fzn_table_int_imp(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  if length(t) = 0 then
    b -> card(index_set_1of2(t)) > 0
  else
    gecode_table_int_imp(array1d(x), array1d(t), b)
  endif;
