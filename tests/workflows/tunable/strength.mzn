% The last task cannot have one of the first slots, which only domain propagation sees.
include "alldifferent.mzn";
int: n = 12;
array[1..n] of var 1..n + 1: slot;
constraint forall (i in 2..n) (slot[i] < n);
constraint alldifferent(slot);
solve :: int_search(slot, input_order, indomain_min) minimize slot[1];
