% Nine pigeons do not fit in eight holes. The redundant constraint takes nearly all of the time.
array[1..9] of var 1..8: hole;
constraint forall (i, j in 1..9 where i < j) (hole[i] != hole[j]);
constraint redundant_constraint(forall (k in 1..150) (
  sum (i in 1..9) ((1 + (i * k) mod 157) * hole[i]) != 2 * k + 1500 \/ hole[1] != hole[9]));
solve :: int_search(hole, input_order, indomain_min) satisfy;
