% A/BC + D/EF + G/HI = 1, with nine different digits. Run it with -a.
include "reference.mzn";

PolynomialForm: form;
array[1..9] of var 1..9: digit;
any: A = unknown(digit, 1);
any: D = unknown(digit, 4);
any: G = unknown(digit, 7);
any: BC = 10 * unknown(digit, 2) + unknown(digit, 3);
any: EF = 10 * unknown(digit, 5) + unknown(digit, 6);
any: HI = 10 * unknown(digit, 8) + unknown(digit, 9);

constraint forall (i, j in 1..9 where i < j) (
  polynomial_ne(digit, unknown(digit, i) - unknown(digit, j), Direct)
);
constraint polynomial_eq(digit, A * EF * HI + D * BC * HI + G * BC * EF - BC * EF * HI, form);
% The fractions do not grow, so the first is at least a third and the last at most a third.
constraint polynomial_le(digit, D * BC - A * EF, form);
constraint polynomial_le(digit, G * EF - D * HI, form);
constraint polynomial_le(digit, BC - 3 * A, form);
constraint polynomial_le(digit, 3 * G - HI, form);

solve :: int_search(digit, input_order, indomain_split) satisfy;
output [join(" + ", ["\(digit[i])/\(digit[i + 1])\(digit[i + 2])" | i in [1, 4, 7]]), "\n"];
