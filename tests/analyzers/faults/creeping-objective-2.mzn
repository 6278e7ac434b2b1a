% Costs that are lowered one at a time, until the objective is halved instead.
bool: mended;
array[1..4] of var 0..400: cost;
constraint forall (i in 1..3) (cost[i] + cost[i + 1] >= 100);
var 0..1600: total = sum(cost);
solve :: seq_search([int_search([total | i in 1..1 where mended], input_order, indomain_split),
                     int_search(cost, input_order, indomain_max)]) minimize total;
