include "gecode_natives.mzn";

predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: t, var bool: b) =
  if length(t) = 0 then
    b <-> card(index_set_1of2(t)) > 0
  else
    gecode_table_bool_reif(array1d(x), array1d(t), b)
  endif;

predicate fzn_table_bool_imp(array[int] of var bool: x, array[int, int] of bool: t, var bool: b) =
  if length(t) = 0 then
    b -> card(index_set_1of2(t)) > 0
  else
    gecode_table_bool_imp(array1d(x), array1d(t), b)
  endif;
