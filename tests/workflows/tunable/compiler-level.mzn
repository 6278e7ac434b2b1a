% MiniZinc learns too late that `is_strict` holds, so only its second pass posts the global.
include "alldifferent.mzn";
array[1..13] of var 1..12: hole;
var bool: is_strict;
constraint is_strict -> alldifferent(hole);
constraint is_strict \/ sum(hole) < 13;
solve :: int_search(hole, input_order, indomain_min) satisfy;
