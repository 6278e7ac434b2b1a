% Place n queens on an n by n board so that no two attack each other.
include "all_different.mzn";

int: n;

% The queen of column c stands in row q[c].
array[1..n] of var 1..n: q;

constraint :: "rows" all_different(q);
constraint :: "rising diagonals" all_different([q[c] - c | c in 1..n]);
constraint :: "falling diagonals" all_different([q[c] + c | c in 1..n]);

solve :: int_search(q, first_fail, indomain_min) satisfy;
