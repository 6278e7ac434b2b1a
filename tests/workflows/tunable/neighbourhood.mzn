% An assignment that is too large for a depth-first search to get beyond its last decisions.
include "alldifferent.mzn";
int: n = 40;
array[1..n, 1..n] of int: cost =
  array2d(1..n, 1..n, [(i * i * 31 + j * j * 17 + i * j * 7) mod 101 | i, j in 1..n]);
array[1..n] of var 1..n: job;
constraint alldifferent(job);
solve :: int_search(job, input_order, indomain_min) minimize sum (i in 1..n) (cost[i, job[i]]);
