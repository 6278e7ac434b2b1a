% Only the first decision is wrong. Every search that makes it needs a long proof to see that.
var 0..1: spare;
array[1..13] of var 1..13: hole;
constraint forall (i, j in 1..13 where i < j) (hole[i] != hole[j]);
constraint forall (i in 1..13) (hole[i] <= 12 + spare);
solve :: int_search([spare] ++ hole, input_order, indomain_min) satisfy;
