% The greatest 2xy - z for which x^3 + y^2 = z^3.
include "reference.mzn";

PolynomialForm: form;
var 1..100000: x;
var 1..100000: y;
var 1..100000: z;
var -100000..20000000000: gain;
array[int] of var int: all = [x, y, z, gain];
any: X = unknown(all, 1);
any: Y = unknown(all, 2);
any: Z = unknown(all, 3);

constraint polynomial_eq(all, pow(X, 3) + pow(Y, 2) - pow(Z, 3), form);
constraint polynomial_eq(all, 2 * X * Y - Z - unknown(all, 4), form);

solve :: int_search([x, y, z], input_order, indomain_split) maximize gain;
