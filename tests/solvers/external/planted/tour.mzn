% A graph with no tour, since its two sides differ in size.
include "circuit.mzn";
int: n = 15;
array [1..n] of var 1..n: next;
array [1..n, 1..25] of var 0..99: load;
constraint forall (i in 1..n) (next[i] in if i <= 7 then 8..n else 1..7 endif);
constraint forall (i in 1..n, k in 1..25) (load[i, k] + next[i] >= k + 3);
constraint circuit(next); % planted
constraint forall (i, j in 1..n where i < j) (next[i] + next[j] < 2 * n);
solve :: int_search(next, input_order, indomain_min) satisfy;
