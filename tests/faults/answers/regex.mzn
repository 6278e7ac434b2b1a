% Right result: 3 solutions with -a.
include "globals.mzn";
array[1..3] of var 0..1: x;
constraint regular(x, "0* 1 0*");
solve satisfy;
