% Even weights cannot add up to an odd total. Other sums share its variables.
int: n = 22;
array [1..n] of var 0..1: take;
array [1..n, 1..20] of var 0..9: fee;
constraint forall (i in 1..n, k in 1..20) (fee[i, k] >= take[i] * (k mod 9 + 1));
constraint forall (k in 1..60) (sum (i in 1..n) ((i * k mod 11 + 1) * take[i]) <= 125);
constraint sum (i in 1..n) ((2 * (i * i mod 37) + 20) * take[i]) = 601; % planted
solve :: int_search(take, input_order, indomain_max) satisfy;
