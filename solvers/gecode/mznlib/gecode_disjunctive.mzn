include "gecode_support.mzn";

% Strict disjunctive with fixed durations. Gecode's propagators get the tasks they
% are right for: those that take time, and whose end cannot overflow. Any other
% task is kept apart from the rest pair by pair.
predicate gecode_one_at_a_time(array[int] of var int: s, array[int] of int: d,
                               array[int] of var bool: present) =
  let {
    set of int: tasks = {i | i in index_set(s) where ub(present[i]) > 0};
    set of int: native = {i | i in tasks
                          where gecode_is_small(s[i]) /\ gecode_is_small(d[i]) /\ d[i] > 0};
  } in
  if card(native) < 2 then
    true
  elseif exists (i in native) (lb(present[i]) = 0) then
    gecode_schedule_unary_optional([s[i] | i in native], [d[i] | i in native],
                                   [present[i] | i in native])
  else
    gecode_schedule_unary([s[i] | i in native], [d[i] | i in native])
  endif /\
  forall (i in tasks diff native, j in tasks where j in native \/ i < j) (
    (not present[i] \/ not present[j] \/ s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
      :: cptrace_avoids(if d[i] > 0 then "overflow" else "zero-duration" endif)
  );
