% A move keeps the parity of its square, which its arithmetic cannot see. So there is no path.
int: n = 13;
array[1..n] of var 0..11: square;
predicate is_move(var int: from, var int: to) = abs(from - to) = 2 \/ (from + 3 * to) mod 4 = 0;
constraint square[1] = 0 /\ square[n] = 7;
constraint forall (i in 1..n - 1) (is_move(square[i], square[i + 1]));
solve :: int_search(square, input_order, indomain_min) satisfy;
