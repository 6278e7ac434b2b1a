include "gecode_support.mzn";

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
  b >= 0 /\
  let {
    set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0};
    set of int: brief = {i | i in tasks where lb(d[i]) = 0};
  } in
  if exists (i in tasks, v in [s[i], d[i], r[i]]) (not gecode_is_small(v)) then
    gecode_starts_within_capacity(s, d, r, b, tasks) :: cptrace_avoids("overflow")
  elseif card(tasks) = length(s) /\ card(brief) = 0 then
    gecode_within_capacity(array1d(s), array1d(d), array1d(r), b)
  else
    % A task of duration 0 becomes one of duration 1 that uses nothing.
    gecode_within_capacity(
      [s[i] | i in tasks], [if i in brief then max(d[i], 1) else d[i] endif | i in tasks],
      [if i in brief then r[i] * (d[i] > 0) else r[i] endif | i in tasks], b
    ) :: cptrace_avoids("zero-duration")
  endif;

% No capacity beyond the sum of the usages makes a difference.
predicate gecode_within_capacity(array[int] of var int: s, array[int] of var int: d,
                                 array[int] of var int: r, var int: b) =
  if length(s) = 0 then
    true
  elseif gecode_is_small(b) then
    gecode_cumulatives(s, d, r, b)
  else
    gecode_cumulatives(s, d, r, min(b, sum (v in r) (ub(v)))) :: cptrace_avoids("overflow")
  endif;

% cumulative as sums. The load is at its highest when some task starts.
predicate gecode_starts_within_capacity(array[int] of var int: s, array[int] of var int: d,
                                        array[int] of var int: r, var int: b, set of int: tasks) =
  forall (i in tasks) (
    r[i] * (d[i] > 0) +
    sum (j in tasks where j != i) (r[j] * (s[j] <= s[i] /\ s[i] < s[j] + d[j])) <= b
  );
