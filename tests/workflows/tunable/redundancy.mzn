% The redundant constraint takes nearly all of the time, and never prunes.
array[1..9] of var 1..8: hole;
constraint forall (i, j in 1..9 where i < j) (hole[i] != hole[j]);
constraint redundant_constraint(
  forall (i, j, k in 1..9 where i < j) (hole[i] * hole[j] != hole[k] * hole[k] + 11 + i mod 1 \/ hole[i] != hole[j]));
solve :: int_search(hole, input_order, indomain_min) satisfy;
