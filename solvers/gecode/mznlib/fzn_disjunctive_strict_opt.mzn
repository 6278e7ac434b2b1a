include "fzn_disjunctive_strict_opt_decomp.mzn";
include "gecode_disjunctive.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  if is_fixed(d) then
    forall (v in d) (v >= 0) /\
    gecode_one_at_a_time([gecode_start(v) | v in s], array1d(fix(d)), [occurs(v) | v in s])
  else
    fzn_disjunctive_strict_opt_decomp(s, d)
  endif;
