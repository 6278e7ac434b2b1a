% The search goes through all of `spare` before it comes to the variables that fail.
array[1..22] of var 0..1: spare;
array[1..5] of var 1..4: hole;
constraint forall (i in 1..5) (sum (j in 1..5 where j != i) (hole[j] = hole[i]) = 0);
solve :: int_search(spare ++ hole, input_order, indomain_min) satisfy;
