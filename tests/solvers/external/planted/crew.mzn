% More work than a crew can do in the time, beside a large and easy timetable.
include "cumulative.mzn";
include "alldifferent.mzn";
array [1..9] of int: length = [3, 4, 2, 5, 3, 4, 2, 3, 5];
array [1..9] of int: need = [2, 3, 2, 3, 2, 3, 2, 2, 3];
array [1..9] of var 0..14: start;
array [1..20, 1..20] of var 1..30: room;
constraint forall (i in 1..20) (alldifferent(room[i, ..]));
constraint forall (i in 1..20, t in 1..9) (room[i, t] + 15 > start[t]);
constraint cumulative(start, length, need, 4); % planted
solve :: int_search(start, input_order, indomain_min) satisfy;
