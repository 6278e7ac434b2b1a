% Tables that colour a dense graph with too few colours, beside tables that allow almost all.
include "table.mzn";
int: n = 8;
array [1..n] of var 1..7: colour;
array [1..n, 1..12] of var 1..7: trim;
array [int, 1..2] of int: differ = array2d(1..42, 1..2, [[a, b][k] | a, b in 1..7 where a != b, k in 1..2]);
array [int, 1..2] of int: most = array2d(1..48, 1..2, [[a, b][k] | a, b in 1..7 where a + b > 2, k in 1..2]);
constraint forall (i in 1..n, t in 1..12) (table([colour[i], trim[i, t]], most));
constraint forall (i, j in 1..n where i < j) (table([colour[i], colour[j]], differ)); % planted
solve :: int_search(colour, input_order, indomain_min) satisfy;
