% KYOTO + KYOTO + KYOTO = TOKYO, in some base. Run it with -a.
include "reference.mzn";

PolynomialForm: form;
var 2..100: base;
var 1..99: k;
var 1..99: t;
var 0..99: o;
var 0..99: y;
array[int] of var int: all = [base, k, t, o, y];
int: K = 2;
int: T = 3;
int: O = 4;
int: Y = 5;
% The number whose digits are the variables at these positions.
function array[int, int] of int: numeral(array[int] of int: digits) =
  let { any: last = unknown(all, digits[length(digits)]) } in
  if length(digits) = 1 then
    last
  else
    numeral(digits[1..length(digits) - 1]) * unknown(all, 1) + last
  endif;

constraint forall (i in 2..5) (all[i] < base);
constraint forall (i, j in 2..5 where i < j) (
  polynomial_ne(all, unknown(all, i) - unknown(all, j), Direct)
);
constraint polynomial_eq(all, 3 * numeral([K, Y, O, T, O]) - numeral([T, O, K, Y, O]), form);

solve :: int_search(all, input_order, indomain_split) satisfy;
