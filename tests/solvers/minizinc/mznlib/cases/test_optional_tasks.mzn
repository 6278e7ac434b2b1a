% variants: 4
% native 2: gecode_schedule_unary_optional
% native 3: gecode_schedule_cumulative_optional
include "cumulative_opt.mzn";
include "disjunctive_opt.mzn";
include "disjunctive_strict_opt.mzn";

int: variant;
array[1..3] of var opt 0..2: s;
var 0..2: u;

constraint
  if variant = 1 then
    disjunctive(s, [2, 1, u])
  elseif variant = 2 then
    disjunctive_strict(s, [2, 0, 2])
  elseif variant = 3 then
    % A task too large to be present.
    cumulative(s, [2, 2, 1], [2, 4, 2], 3)
  else
    cumulative(s, [2, u, 1], [1, 2, u], 2)
  endif;
