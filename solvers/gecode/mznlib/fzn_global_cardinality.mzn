include "gecode_cardinality.mzn";

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover,
                                 array[int] of var int: counts) =
  gecode_cardinality(x, cover, counts, false);
