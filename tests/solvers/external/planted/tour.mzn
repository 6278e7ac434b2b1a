% The generalised Petersen graph GP(17, 2) has no tour.
include "circuit.mzn";
int: m = 17;
array [1..2 * m] of var 1..2 * m: next;
array [1..2 * m, 1..25] of var 0..99: load;
constraint forall (i in 1..m) (next[i] in {i mod m + 1, (i + m - 2) mod m + 1, m + i});
constraint forall (i in 1..m) (next[m + i] in {m + (i + 1) mod m + 1, m + (i + m - 3) mod m + 1, i});
constraint forall (i in 1..2 * m, k in 1..25) (load[i, k] + next[i] >= k + 9);
constraint circuit(next); % planted
constraint forall (i, j in 1..2 * m where i < j) (next[i] + next[j] < 4 * m);
solve :: int_search(next, input_order, indomain_min) satisfy;
