include "fzn_value_precede_int.mzn";
include "fzn_value_precede_int_reif.mzn";

predicate fzn_value_precede_chain_int_reif(array[int] of int: T, array[int] of var int: X,
                                           var bool: b) =
  let { array[int] of int: chain = array1d(T); } in
  b <-> forall (i in 2..length(chain)) (fzn_value_precede_int(chain[i - 1], chain[i], X));
