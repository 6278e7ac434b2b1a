% Right result: 50 solutions with -a, as with -G std.
include "globals.mzn";
array[1..3] of var -1..2:x;array[1..3] of var -1..2:y;
constraint global_cardinality(x,[0,0,2],y);
