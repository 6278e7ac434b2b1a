include "gecode_support.mzn";

predicate fzn_int_set_channel(array[int] of var int: x, array[int] of var set of int: y) =
  forall (v in x) (v in index_set(y)) /\
  forall (s in y) (s subset index_set(x)) /\
  if gecode_can_pad(index_set(x)) /\ length(y) > 0 then
    % Gecode keeps set 0 for the padding of x, so the sets are numbered from 1.
    gecode_int_set_channel(gecode_shifted(x, 1 - min(index_set(y))), min(index_set(x)),
                           array1d(y), 1)
  else
    forall (i in index_set(x), j in index_set(y)) (i in y[j] <-> x[i] = j)
  endif;
