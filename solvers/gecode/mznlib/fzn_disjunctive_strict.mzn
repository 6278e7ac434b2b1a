include "gecode_disjunctive.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  forall (v in d) (v >= 0) /\
  if is_fixed(d) then
    gecode_one_at_a_time(array1d(s), array1d(fix(d)), [true | v in s])
  else
    forall (i, j in index_set(s) where i < j) (s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
  endif;
