include "gecode_cardinality.mzn";

predicate fzn_global_cardinality_closed(array[int] of var int: x, array[int] of int: cover,
                                        array[int] of var int: counts) =
  gecode_cardinality(x, cover, counts, true);
