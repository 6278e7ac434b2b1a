% The search for `wait` starts at the least integer that the solver has.
array[1..4] of var 1..5: stop;
array[1..4] of var int: wait;
constraint forall (i in 1..4) (wait[i] = stop[i] \/ wait[i] = 3 * stop[i]);
constraint sum (i in 1..4) (wait[i] = 12) >= 1;
solve :: int_search(stop ++ wait, input_order, indomain_min) maximize stop[1] - stop[2];
