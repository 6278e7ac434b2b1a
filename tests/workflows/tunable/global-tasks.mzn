% Tasks on one machine. The least end is the sum of their lengths.
array[int] of int: length = [3, 4, 5, 6, 7, 8, 9, 10, 11];
int: n = 9;
array[1..n] of var 0..100: start;
constraint forall (i in 1..n - 1, j in i + 1..n) (
  start[i] + length[i] <= start[j] \/ start[j] + length[j] <= start[i]);
solve :: int_search(start, smallest, indomain_min) minimize max (i in 1..n) (start[i] + length[i]);
