% Right result: optimal, objective 1.
include "globals.mzn";
array[1..3] of var 0..1: x;
constraint regular(x, "0* 1*");
solve maximize x[3] - x[1];
