% Arrivals that differ, where the last four trains need the first four minutes.
include "alldifferent.mzn";
bool: mended;
array[1..10] of var -10..10: start;
constraint forall (i in 1..10) (start[i] + i in 1..if i > 6 then 4 else 10 endif);
constraint forall (i, j in 1..10 where i < j) (start[i] + i != start[j] + j); % blamed
constraint if mended then alldifferent([start[i] + i | i in 1..10]) :: domain else true endif;
solve :: int_search(start, input_order, indomain_min) satisfy;
