include "gecode_natives.mzn";

predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
                      int: q0, set of int: F) =
  if length(x) = 0 \/ card(F) = 0 then
    q0 in F
  else
    forall (v in x) (v in 1..S) /\ gecode_regular(array1d(x), Q, S, array1d(d), q0, F)
  endif;
