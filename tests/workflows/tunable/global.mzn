% The last task cannot have one of the first slots, which no pair of tasks can see.
int: n = 12;
array[1..n] of var 1..n + 1: slot;
constraint forall (i in 2..n) (slot[i] < n);
constraint forall (i, j in 1..n where i < j) (slot[i] != slot[j]);
solve :: int_search(slot, input_order, indomain_min) minimize slot[1];
