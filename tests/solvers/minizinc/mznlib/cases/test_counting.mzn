% variants: 8
% native: gecode_among
% native 2: gecode_nvalue
% native 3: gecode_count gecode_count_reif
include "among.mzn";
include "at_least.mzn";
include "at_most.mzn";
include "count.mzn";
include "exactly.mzn";
include "nvalue.mzn";

int: variant;
bool: reference;
array[1..3] of var -1..2: x;
var -1..3: n;
var bool: b;

constraint
  if variant = 1 then
    among(n, x ++ [x[1]], {-1, 2}) /\ count_geq(x, 0, 1) /\ count_leq(x, 2, 1)
  elseif variant = 2 then
    nvalue(n, x ++ [x[1]]) /\ count_gt(x, 0, 2) /\ count_lt(x, 1, 0)
  elseif variant = 3 then
    count(x, x[1], n) /\ (b <-> count(x, n, 1))
  elseif variant = 4 then
    count_geq(x, x[1], n) /\ count_lt(x, x[2], x[3]) /\ count_neq(x, n, 1)
  elseif variant = 5 then
    count_gt(x, x[1], n) /\ count_leq(x, x[2], x[3])
  elseif variant = 6 then
    at_least(1, x, 0) /\ at_most(1, x, 1) /\ exactly(1, x, 2)
  elseif variant = 7 then
    % Empty arrays.
    if reference then
      n = 0 /\ x[1] = 0 /\ x[2] = 0
    else
      let { array[int] of var int: none = []; } in
      nvalue(n, none) /\ among(x[1], none, {1}) /\ count(none, n, x[2])
    endif
  else
    % Reified.
    b <-> (among(n, x, {0}) xor nvalue(n, x))
  endif;
