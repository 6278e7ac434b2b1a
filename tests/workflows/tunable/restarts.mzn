% Only the first decision is wrong, and it takes a long proof to see that.
var 0..1: tight;
array[1..12] of var 1..12: hole;
constraint forall (i in 1..12) (sum (j in 1..12 where j != i) (hole[j] = hole[i]) = 0);
constraint forall (i in 1..12) (hole[i] <= 11 + tight);
solve :: int_search([tight] ++ hole, input_order, indomain_min) satisfy;
