include "fzn_int_set_channel.mzn";

predicate fzn_roots(array[int] of var int: x, var set of int: s, var set of int: t) =
  if length(x) > 0 /\ card(ub(t)) > 0 /\ gecode_can_pad(index_set(x)) /\
     forall (v in x) (gecode_is_positive(v) /\ ub(v) <= 1000) /\ ub(t) subset 1..1000 then
    let { array[1..max(ub_array(x), max(ub(t)))] of var set of index_set(x): holders; } in
    fzn_int_set_channel(x, holders) /\ gecode_array_set_element_union(t, holders, s)
  else
    forall (i in ub(s)) (i in s -> x[i] in t) /\
    forall (v in ub(t), i in index_set(x)) (v in t /\ x[i] = v -> i in s)
  endif;
