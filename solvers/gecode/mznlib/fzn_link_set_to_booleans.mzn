include "gecode_support.mzn";

predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: b) =
  if gecode_can_pad(index_set(b)) /\ not is_fixed(s) then
    gecode_link_set_to_booleans(s, array1d(b), min(index_set(b)))
  else
    forall (i in index_set(b)) (set_in_reif(i, s, b[i]))
  endif;
