% Uses a learned predicate. First run `cptrace rules learn tables/cone.csv -o cone.mzn`.
include "cone.mzn";

var 0..9: x;
var 0..9: y;
var 0..9: z;
constraint cone(x, y, z);
