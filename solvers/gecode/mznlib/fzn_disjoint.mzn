include "gecode_natives.mzn";

predicate fzn_disjoint(var set of int: s1, var set of int: s2) =
  gecode_disjoint(s1, s2);
