% Eight tasks that do not fit on one machine, with many easy release dates.
array [1..8] of int: length = [3, 5, 7, 4, 6, 8, 9, 2];
array [1..8] of var 0..sum (length): start;
array [1..8, 1..40] of var 0..99: report;
constraint forall (t in 1..8, r in 1..40) (report[t, r] >= start[t] + r);
constraint forall (t in 1..8) (start[t] + length[t] < sum (length));
constraint forall (s, t in 1..8 where s < t) (start[s] + length[s] <= start[t] \/ start[t] + length[t] <= start[s]); % planted
constraint forall (s, t in 1..8 where s != t) (start[s] - start[t] <= 40);
solve :: int_search(start, smallest, indomain_min) satisfy;
