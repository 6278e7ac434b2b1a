include "gecode_cumulative.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b) =
  let {
    set of int: tasks =
      {i | i in index_set(s) where ub(occurs(s[i])) > 0 /\ ub(d[i]) > 0 /\ ub(r[i]) > 0};
  } in
  if is_fixed(b) /\
     forall (i in tasks) (is_fixed(d[i]) /\ is_fixed(r[i]) /\ gecode_is_small(deopt(s[i]))) then
    % Gecode can fail on a task that is too large instead of leaving it out.
    let { set of int: fit = {i | i in tasks where fix(r[i]) <= fix(b)}; } in
    b >= 0 /\
    forall (i in tasks diff fit) (absent(s[i])) /\
    if card(fit) < 2 then
      true
    else
      gecode_schedule_cumulative_optional([deopt(s[i]) | i in fit], [fix(d[i]) | i in fit],
                                          [fix(r[i]) | i in fit], [occurs(s[i]) | i in fit],
                                          fix(b))
    endif
  else
    gecode_within_capacity([deopt(s[i]) | i in tasks], [d[i] | i in tasks],
                           [r[i] * occurs(s[i]) | i in tasks], b)
  endif;
