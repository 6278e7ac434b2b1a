% A ruler that is too short for its marks to have different distances.
include "alldifferent.mzn";
int: n = 8;
array [1..n] of var 0..33: mark;
array [1..n, 1..50] of var 0..200: label;
constraint forall (i in 1..n, k in 1..50) (label[i, k] >= 2 * mark[i] + k);
constraint forall (i in 1..n - 1) (mark[i] < mark[i + 1]);
constraint alldifferent([mark[j] - mark[i] | i, j in 1..n where i < j]); % planted
constraint forall (i in 1..n, k in 1..49) (label[i, k] <= label[i, k + 1] + 90);
solve :: int_search(mark, input_order, indomain_min) satisfy;
