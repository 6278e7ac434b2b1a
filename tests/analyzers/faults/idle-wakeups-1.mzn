% A magic square's budget that no square can pass.
include "alldifferent.mzn";
bool: mended;
array[1..4, 1..4] of var 1..16: cell;
constraint alldifferent(cell) /\ cell[1, 1] = 7 /\ cell[4, 4] = 9;
constraint forall (i in 1..4) (sum(cell[i, ..]) = 34 /\ sum(cell[.., i]) = 34);
constraint forall (k in 1..600 where not mended) (sum (i, j in 1..4) ((k * i + j * j * k * k) mod 997 * cell[i, j]) <= 14 * sum (i, j in 1..4) ((k * i + j * j * k * k) mod 997)); % blamed
solve :: int_search(cell, input_order, indomain_min) maximize cell[1, 2] * cell[2, 1] - cell[3, 3];
