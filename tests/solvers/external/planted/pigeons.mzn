% Nine pigeons in eight holes, beside loose sums over the same pairs.
int: n = 9;
array [1..n] of var 1..n - 1: hole;
array [1..n, 1..30] of var 0..40: noise;
constraint forall (i in 1..n, j in 1..30) (noise[i, j] + hole[i] >= j mod 7 + 2);
constraint forall (i, j in 1..n where i < j) (hole[i] + 2 * hole[j] <= 3 * n - 4);
constraint forall (i, j in 1..n where i < j) (hole[i] != hole[j]); % planted
constraint sum (hole) <= n * (n - 1) - 1;
solve :: int_search(hole, input_order, indomain_min) satisfy;
