% The global constraints that the viewer draws and that no example has, one on each of lines 4 to 7.
include "globals.mzn";
array[1..4] of var 1..4: a; array[1..4] of var 1..9: b; array[1..4] of var opt 1..9: c;
constraint cumulative(b, [2, 3, 2, 1], a, 5);
constraint diffn(a, b, [2, 1, 2, 1], [1, 2, 1, 2]);
constraint circuit(a);
constraint disjunctive(c, [2, 3, 2, 1]);
