include "gecode_natives.mzn";

predicate fzn_partition_set(array[int] of var set of int: S, set of int: universe) =
  if length(S) = 0 then
    card(universe) = 0
  else
    gecode_array_set_partition(array1d(S), universe)
  endif;
