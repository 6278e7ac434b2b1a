include "fzn_value_precede_int.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: T, array[int] of var int: X) =
  let { array[int] of int: chain = array1d(T); } in
  forall (i in 2..length(chain)) (fzn_value_precede_int(chain[i - 1], chain[i], X));
