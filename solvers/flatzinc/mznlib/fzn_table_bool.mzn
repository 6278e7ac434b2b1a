include "gecode_support.mzn";

% Gecode's propagator can accept a wrong row when a variable occurs twice.
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  if length(t) = 0 then
    card(index_set_1of2(t)) > 0
  else
    gecode_table_bool(gecode_unshared(x), array1d(t))
  endif;
