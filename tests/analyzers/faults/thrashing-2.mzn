% One array, whose last three elements have no solution whatever the others are.
bool: mended;
array[1..8] of var 0..3: x;
constraint x[1] + x[2] + x[3] + x[4] + x[5] >= 2;
constraint x[6] * x[7] + x[7] * x[8] + x[8] * x[6] = 13; % blamed
solve :: int_search(if mended then reverse(x) else x endif, input_order, indomain_min) satisfy;
