include "fzn_count_eq.mzn";

predicate fzn_count_geq(array[int] of var int: x, var int: y, var int: c) =
  let { var 0..length(x): found; } in fzn_count_eq(x, y, found) /\ c >= found;
