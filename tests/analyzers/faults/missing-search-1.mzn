% The annotation has only the mode. The items should be taken in their order.
bool: mended;
array[int] of int: weight = [(i * i * i * 7919) mod 100003 + 100000 | i in 1..18];
var 1..2: mode;
array[1..18] of var 0..1: take; % blamed
constraint sum (i in 1..18) (weight[i] * take[i]) = sum(weight[1..9]) + 2 - mode;
solve :: int_search([mode] ++ [take[i] | i in 1..18 where mended], input_order, indomain_max) satisfy;
