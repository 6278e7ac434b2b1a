include "gecode_support.mzn";

predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: b) =
  if gecode_can_pad(index_set(b)) /\ not is_fixed(s) then
    % Gecode's propagator misses the absent elements of a set that is already
    % fixed when it is posted. A copy is still open then, whatever precedes it.
    let { var set of index_set(b): copy; } in
    gecode_set_eq(s, copy) /\ gecode_link_set_to_booleans(copy, array1d(b), min(index_set(b)))
  else
    forall (i in index_set(b)) (set_in_reif(i, s, b[i]))
  endif;
