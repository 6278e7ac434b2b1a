% variants: 4
% native: gecode_array_set_partition
% native 2: gecode_disjoint
% native 3: gecode_set_weights
include "disjoint.mzn";
include "partition_set.mzn";
include "sum_set.mzn";

int: variant;
array[1..3] of var set of -1..1: s;

constraint
  if variant = 1 then
    partition_set(s, {-1, 1})
  elseif variant = 2 then
    disjoint(s[1], s[2]) /\ array_union(s) = -1..1
  elseif variant = 3 then
    % A repeated element, and one without a weight.
    sum_set([1, -1, 1], [2, -1, -3], s[1], card(s[2]) - 2)
  else
    % Reified.
    disjoint(s[1], s[2]) xor partition_set(s, -1..1)
  endif;
