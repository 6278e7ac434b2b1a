% The numbers up to 1000 that are a sum of four different cubes. Run it with -a.
include "reference.mzn";

PolynomialForm: form;
array[1..4] of var 1..1000: x;
var 1..1000: n;
array[int] of var int: all = x ++ [n];
function array[int, int] of int: cube(int: i) = pow(unknown(all, i), 3);

constraint forall (i in 1..3) (x[i] < x[i + 1]) /\ x[4] <= n;
constraint polynomial_eq(all, cube(1) + cube(2) + cube(3) + cube(4) - unknown(all, 5), form);

solve :: int_search(all, input_order, indomain_split) satisfy;
