include "gecode_disjunctive.mzn";

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  gecode_one_at_a_time(array1d(s), array1d(d), [true | v in s], false);
