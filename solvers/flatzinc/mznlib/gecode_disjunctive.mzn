include "gecode_support.mzn";

% All four forms of disjunctive. A task of duration 0 may lie inside another
% unless `strict`.
%
% Gecode's propagators get the tasks they are right for: those that certainly
% take time, and whose end cannot overflow. With optional tasks they also need
% fixed durations. Any other task is kept apart from the rest pair by pair.
predicate gecode_one_at_a_time(array[int] of var int: s, array[int] of var int: d,
                               array[int] of var bool: present, bool: strict) =
  forall (v in d) (v >= 0) /\
  let {
    bool: optional = exists (p in present) (lb(p) = 0);
    set of int: tasks = {i | i in index_set(s) where ub(present[i]) > 0};
    set of int: native = {i | i in tasks
                          where gecode_is_small(s[i]) /\ gecode_is_small(d[i]) /\
                                gecode_is_positive(d[i]) /\ (is_fixed(d[i]) \/ not optional)};
  } in
  if card(native) < 2 then
    true
  elseif optional then
    gecode_schedule_unary_optional([s[i] | i in native], [fix(d[i]) | i in native],
                                   [present[i] | i in native])
  elseif forall (i in native) (is_fixed(d[i])) then
    gecode_schedule_unary([s[i] | i in native], [fix(d[i]) | i in native])
  else
    % Gecode recognises a capacity of 1 and posts its unary propagator.
    gecode_cumulatives([s[i] | i in native], [d[i] | i in native], [1 | i in native], 1)
  endif /\
  forall (i in tasks diff native, j in tasks where j in native \/ i < j) (
    not present[i] \/ not present[j] \/
    if strict then false else d[i] = 0 \/ d[j] = 0 endif \/
    s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]
  );
