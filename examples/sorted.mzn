% 100 different values from 1..100 in increasing order.
%
% The only solution is 1, 2, ..., 100, but neither constraint can see that alone,
% so the solver has to search. Stating x[i] < x[i + 1] would need no search.
include "all_different.mzn";
include "increasing.mzn";

int: n = 100;

array[1..n] of var 1..n: x;

constraint :: "different" all_different(x);
constraint :: "increasing" increasing(x);

solve :: int_search(x, input_order, indomain_min) satisfy;
