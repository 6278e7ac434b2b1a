include "gecode_support.mzn";

predicate fzn_range(array[int] of var int: x, var set of int: s, var set of int: t) =
  if gecode_can_pad(index_set(x)) /\ forall (v in x) (gecode_is_small(v)) then
    gecode_range(array1d(x), min(index_set(x)), s, t)
  else
    forall (i in ub(s)) (x[i] in t \/ not (i in s)) /\
    forall (v in ub(t)) (v in t <-> exists (i in ub(s)) (x[i] = v /\ i in s))
  endif;
