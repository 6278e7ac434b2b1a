include "reference_natives.mzn";

% A task of duration 0 may lie inside another.
predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  if is_fixed(d) then
    forall (v in d) (v >= 0) /\
    gecode_schedule_unary([s[i] | i in index_set(s) where fix(d[i]) > 0],
                          [v | v in fix(d) where v > 0])
  else
    gecode_cumulatives(array1d(s), array1d(d), [1 | i in index_set(s)], 1)
  endif;
