% Nine pigeons do not fit in eight holes. The redundant constraint takes nearly all of the time.
array[1..9] of var 1..8: hole;
constraint forall (i, j in 1..9 where i < j) (hole[i] != hole[j]);
constraint redundant_constraint(forall (k in 1..4, i, j in 1..9 where i < j) (
  (hole[i] + hole[j] + k) * (hole[i] + hole[j] + k + 1) mod 2 = 0));
solve :: int_search(hole, input_order, indomain_min) satisfy;
