% The annotation has only the mode, and leaves out the items, of which the first should be dropped.
bool: mended;
array[int] of int: weight = [(i * i * i * 7919) mod 100003 + 100000 | i in 1..18];
var 0..1: mode;
array[1..18] of var 0..1: take; % blamed
constraint sum (i in 1..18) (weight[i] * take[i]) = sum(weight[10..18]) + mode;
solve :: int_search([mode] ++ [take[i] | i in 1..18 where mended], input_order, indomain_min) satisfy;
