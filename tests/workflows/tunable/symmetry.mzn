% Guests sit in threes, and the noisiest table should be quiet. The total is 163, so 41 is the best.
include "alldifferent.mzn";
array[1..12] of int: noise = [3, 14, 5, 9, 26, 8, 11, 17, 21, 6, 13, 30];
array[1..4, 1..3] of var 1..12: seat;
constraint alldifferent(seat);
solve :: int_search(array1d(seat), input_order, indomain_min)
  minimize max (t in 1..4) (sum (s in 1..3) (noise[seat[t, s]]));
