include "gecode_support.mzn";

% Gecode's propagator can accept a wrong row when a variable occurs twice.
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  if length(t) = 0 then
    card(index_set_1of2(t)) > 0
  else
    gecode_table_int(gecode_unshared(x), array1d(t))
  endif;
