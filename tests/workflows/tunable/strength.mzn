% Eleven tasks need the eleven odd slots, which only domain propagation sees.
include "alldifferent.mzn";
int: n = 12;
array[1..n] of var 1..2 * n: slot;
constraint forall (i in 2..n) (slot[i] in {2 * k - 1 | k in 1..n - 1});
constraint alldifferent(slot);
solve :: int_search(slot, input_order, indomain_min) minimize slot[1];
