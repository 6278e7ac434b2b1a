include "gecode_support.mzn";

predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: invf) =
  forall (s in f) (s subset index_set(invf)) /\
  forall (s in invf) (s subset index_set(f)) /\
  if gecode_can_pad(index_set(f)) /\ gecode_can_pad(index_set(invf)) then
    gecode_inverse_set(array1d(f), array1d(invf), min(index_set(f)), min(index_set(invf)))
  else
    forall (i in index_set(f), j in index_set(invf)) (i in invf[j] <-> j in f[i])
  endif;
