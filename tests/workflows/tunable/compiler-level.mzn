% A second pass of the compiler knows the bounds that the first finds, and builds a small table.
array[1..9] of var 1..8: hole;
var 0..400: extra;
constraint extra * extra <= 1 - sum (i in 1..2) (hole[i] > 8);
constraint forall (i, j in 1..9 where i < j) (hole[i] != hole[j]);
solve :: int_search(hole, input_order, indomain_min) satisfy;
