include "reference_natives.mzn";

% A task of duration 0 may not lie inside another.
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  forall (v in d) (v >= 0) /\
  if is_fixed(d) then
    gecode_schedule_unary(array1d(s), [max(v, 0) | v in fix(d)])
  else
    gecode_cumulatives(array1d(s), array1d(d), [1 | i in index_set(s)], 1) /\
    forall (i, j in index_set(s) where i < j /\ (lb(d[i]) <= 0 \/ lb(d[j]) <= 0)) (
      s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]
    )
  endif;
