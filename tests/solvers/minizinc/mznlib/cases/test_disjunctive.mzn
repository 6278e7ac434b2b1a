% variants: 6
% native: gecode_schedule_unary
include "disjunctive.mzn";
include "disjunctive_strict.mzn";

int: variant;
array[0..2] of var -1..2: s;
var 0..2: u;
var 0..2: v;

function array[int] of var int: tasks(array[int] of var int: a) = array1d(0..2, a);

constraint
  if variant = 1 then
    disjunctive(s, tasks([2, 1, 1]))
  elseif variant = 2 then
    % Variable durations.
    disjunctive(s, tasks([u + 1, v + 1, 1]))
  elseif variant = 3 then
    % A task of duration 0 may lie inside another...
    disjunctive(s, tasks([2, 1, u])) /\ disjunctive([s[0]], [v - 1])
  elseif variant = 4 then
    % ...but not in the strict form.
    disjunctive_strict(s ++ [v], [2, 1, u, 0])
  elseif variant = 5 then
    % A start without bounds.
    let { var int: t; } in disjunctive([s[0], s[1], t], [2, 1, 1]) /\ int_abs(t, 0)
  else
    % Reified.
    u = 0 <-> disjunctive(s, tasks([2, v, 1]))
  endif;
