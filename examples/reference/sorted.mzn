% n numbers from 1 to n, in rising order. Propagation alone solves it, and the profiles of the
% reference solver go about that differently.
int: n = 100;
array[1..n] of var 1..n: x;

constraint forall (i in 1..n - 1) (x[i] < x[i + 1]);
