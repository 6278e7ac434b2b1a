% Squares that do not fit in a box. The ordering and the margins are easy.
include "diffn.mzn";
array [1..6] of int: side = [5, 4, 4, 3, 3, 3];
array [1..6] of var 0..8: x;
array [1..6] of var 0..8: y;
array [1..6, 1..40] of var 0..99: margin;
constraint forall (i in 1..6) (x[i] + side[i] <= 10 /\ y[i] + side[i] <= 9);
constraint forall (i in 1..6, k in 1..40) (margin[i, k] >= x[i] + y[i] + k);
constraint diffn(x, y, side, side); % planted
constraint forall (i, j in 1..6 where i < j) (x[i] + y[j] + x[j] <= 19);
solve :: int_search(x ++ y, first_fail, indomain_min) satisfy;
