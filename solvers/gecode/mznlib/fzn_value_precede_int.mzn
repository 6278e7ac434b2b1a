include "gecode_natives.mzn";

predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) =
  if s = t \/ length(x) < 2 then
    forall (v in x) (v != t)
  else
    gecode_precede(array1d(x), s, t)
  endif;
