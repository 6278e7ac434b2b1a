include "gecode_support.mzn";

% cumulative as sums. The load is at its highest when some task starts.
predicate gecode_starts_within_capacity(array[int] of var int: s, array[int] of var int: d,
                                        array[int] of var int: r, var int: b, set of int: tasks) =
  forall (i in tasks) (
    r[i] * (d[i] > 0) +
    sum (j in tasks where j != i) (r[j] * (s[j] <= s[i] /\ s[i] < s[j] + d[j])) <= b
  );

% cumulative, for arrays that start at 1.
predicate gecode_within_capacity(array[int] of var int: s, array[int] of var int: d,
                                 array[int] of var int: r, var int: b) =
  b >= 0 /\
  let {
    set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0};
  } in
  if card(tasks) < 2 \/
     exists (i in tasks, v in [s[i], d[i], r[i]]) (not gecode_is_small(v)) then
    gecode_starts_within_capacity(s, d, r, b, tasks)
  else
    let {
      % Gecode charges a task of duration 0 for its usage, and MiniZinc does not.
      % Such a task becomes one of duration 1 that uses nothing.
      array[int] of var int: start = [s[i] | i in tasks];
      array[int] of var int: duration =
        [if lb(d[i]) > 0 then d[i] else max(d[i], 1) endif | i in tasks];
      array[int] of var int: usage =
        [if lb(d[i]) > 0 then r[i] else r[i] * (d[i] > 0) endif | i in tasks];
      int: most = sum (i in tasks) (ub(r[i]));
      var int: capacity = if gecode_is_small(b) then b else min(b, most) endif;
      int: first = lb_array(start);
      int: span = ub_array(start) + ub_array(duration) - first;
    } in
    if is_fixed(capacity) \/ is_fixed(usage) \/ not gecode_is_small(span) \/
       not gecode_is_small(capacity) then
      gecode_cumulatives(start, duration, usage, capacity)
    else
      % With usage and capacity both variable, Gecode posts a sum for each time
      % point. A task that takes up the missing capacity keeps it to one propagator.
      gecode_cumulatives(start ++ [first], duration ++ [span],
                         usage ++ [ub(capacity) - capacity], ub(capacity))
    endif /\
    % Gecode stops pruning a task's usage once its times are fixed, so a search
    % that fixes times first would see overloads late. The sums prune it, at a
    % size that is quadratic in the number of tasks.
    if is_fixed(usage) \/ card(tasks) > 100 then
      true
    else
      gecode_starts_within_capacity(s, d, r, b, tasks)
    endif
  endif;
