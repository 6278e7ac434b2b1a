include "fzn_cumulative_opt_decomp.mzn";
include "gecode_support.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b) =
  if not (is_fixed(b) /\ is_fixed(d) /\ is_fixed(r)) then
    fzn_cumulative_opt_decomp(s, d, r, b)
  elseif exists (v in s) (not gecode_is_small(gecode_start(v))) then
    fzn_cumulative_opt_decomp(s, d, r, b) :: cptrace_avoids("overflow")
  else
    let {
      set of int: tasks = {i | i in index_set(s) where fix(d[i]) > 0};
      set of int: fit = {i | i in tasks where fix(r[i]) <= fix(b)};
    } in
    b >= 0 /\
    forall (i in tasks diff fit) (absent(s[i])) /\
    if card(fit) = length(s) then
      gecode_optional_tasks(s, fix(d), fix(r), fix(b), fit)
    else
      gecode_optional_tasks(s, fix(d), fix(r), fix(b), fit)
        :: cptrace_avoids(if fit = tasks then "zero-duration" else "large-task" endif)
    endif
  endif;

predicate gecode_optional_tasks(array[int] of var opt int: s, array[int] of int: d,
                                array[int] of int: r, int: b, set of int: tasks) =
  if card(tasks) < 2 then
    true
  else
    gecode_schedule_cumulative_optional([gecode_start(s[i]) | i in tasks], [d[i] | i in tasks],
                                        [r[i] | i in tasks], [occurs(s[i]) | i in tasks], b)
  endif;
