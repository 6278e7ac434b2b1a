% variants: 8
% native: gecode_global_cardinality
% native 2: gecode_global_cardinality_closed
% native 3: gecode_global_cardinality_low_up
% native 4: gecode_global_cardinality_low_up_closed
% native 5: gecode_count
% native 6: gecode_count
% native 7: gecode_global_cardinality_low_up
% native 8: gecode_count
include "global_cardinality.mzn";
include "global_cardinality_closed.mzn";

int: variant;
array[1..3] of var -1..2: x;
array[1..2] of var -1..3: n;

constraint
  if variant = 1 then
    global_cardinality(x, [2, -1], n)
  elseif variant = 2 then
    % Counts that are also counted.
    global_cardinality_closed(x, [2, 0, 1], [x[1], n[1], n[2]]) :: domain
  elseif variant = 3 then
    % Bounds beyond what is possible.
    global_cardinality(x ++ [x[1]], [1, 0], [-1, 1], [2, 9])
  elseif variant = 4 then
    global_cardinality_closed(x, [2, -1], [1, 0], [2, 2])
  elseif variant = 5 then
    % A repeated cover value.
    global_cardinality(x, [1, 1], n)
  elseif variant = 6 then
    global_cardinality(x, [1, 0, 1], [1, 0, 0], [3, 1, 2])
  elseif variant = 7 then
    % Bounds with domain propagation.
    global_cardinality(x, [2], [1], [1]) :: domain
  else
    % A domain too large to count value by value.
    let { var int: y; } in global_cardinality(x ++ [y], [0, 1], n) /\ int_abs(y, 0)
  endif;
