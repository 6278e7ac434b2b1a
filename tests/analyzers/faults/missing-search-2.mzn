% The annotation has the first two marks of a ruler, and forgets the rest.
include "alldifferent.mzn";
bool: mended;
array[1..9] of var 0..50: mark; % blamed
constraint mark[1] = 0 /\ forall (i in 2..9) (mark[i - 1] < mark[i]);
constraint alldifferent([mark[j] - mark[i] | i, j in 1..9 where i < j]);
solve :: int_search(mark[1..if mended then 9 else 2 endif], input_order, indomain_min) satisfy;
