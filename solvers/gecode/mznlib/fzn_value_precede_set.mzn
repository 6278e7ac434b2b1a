include "gecode_natives.mzn";

predicate fzn_value_precede_set(int: s, int: t, array[int] of var set of int: x) =
  if s = t \/ length(x) < 2 then
    forall (v in x) (t in v -> s in v)
  else
    gecode_precede_set(array1d(x), s, t)
  endif;
