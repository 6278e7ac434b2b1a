include "gecode_disjunctive.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
  gecode_one_at_a_time([deopt(v) | v in s], array1d(d), [occurs(v) | v in s], false);
