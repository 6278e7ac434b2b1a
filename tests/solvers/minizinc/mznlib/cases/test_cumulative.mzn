% variants: 7
% native: gecode_cumulatives
% native 2: gecode_cumulatives
% native 3: gecode_cumulatives
% native 5: gecode_cumulatives
include "cumulative.mzn";

int: variant;
bool: reference;
array[0..2] of var -1..2: s;
var 0..2: u;
var 0..2: v;

function array[int] of var int: tasks(array[int] of var int: a) = array1d(0..2, a);

constraint
  if variant = 1 then
    cumulative(s, tasks([2, 3, 1]), tasks([1, 2, 2]), 3)
  elseif variant = 2 then
    % A task of duration 0 may exceed the capacity.
    cumulative(s, tasks([u, 2, v]), tasks([4, 1, 2]), 3)
  elseif variant = 3 then
    % Variable usage and capacity.
    cumulative(s, tasks([2, 2, 1]), tasks([u, 1, 2]), v + 1)
  elseif variant = 4 then
    % A single task.
    cumulative([s[0]], [u], [v], 1)
  elseif variant = 5 then
    % A repeated start, and a usage of 0.
    cumulative([s[0], s[0], s[1], s[2]], [1, 2, u + 1, 2], [1, 1, 2, 0], v + 1)
  elseif variant = 6 then
    % A start without bounds.
    if reference then
      cumulative([s[0], s[1], 0], [2, 2, 2], [1, 1, 1], 2)
    else
      let { var int: t; } in
      cumulative([s[0], s[1], t], [2, 2, 2], [1, 1, 1], 2) /\ int_abs(t, 0)
    endif
  else
    % Reified.
    u = 0 <-> cumulative(s, tasks([2, v, 1]), tasks([1, 2, 2]), 3)
  endif;
