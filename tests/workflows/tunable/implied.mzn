% The tiles have just the board's area, but only three of them may lie in column 3, which needs four.
include "diffn.mzn";
array[1..16] of var 0..6: x;
array[1..16] of var 0..6: y;
constraint diffn(x, y, [2 | i in 1..16], [2 | i in 1..16]);
constraint forall (i in 4..16) (x[i] != 2 /\ x[i] != 3);
solve :: int_search(y ++ x, input_order, indomain_min) satisfy;
