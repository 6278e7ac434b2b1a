% The seven weights that come nearest to a total that they cannot reach.
include "increasing.mzn";
bool: mended;
array[1..8] of int: weight = [14, 6, 38, 22, 10, 46, 18, 30];
array[1..7] of var 1..8: pick; % blamed
constraint if mended then increasing(pick) else true endif;
solve :: int_search(pick, input_order, indomain_min)
  minimize abs(sum (p in pick) (weight[p]) - 181);
