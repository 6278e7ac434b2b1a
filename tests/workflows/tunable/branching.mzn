% The annotation goes through all of `spare` before it comes to the variables that fail.
array[1..30] of var 0..1: spare;
array[1..5] of var 1..4: hole;
constraint forall (i, j in 1..5 where i < j) (hole[i] != hole[j]);
solve :: int_search(spare ++ hole, input_order, indomain_min) satisfy;
