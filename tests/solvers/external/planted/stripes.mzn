% No three-colouring of 1..27 avoids an evenly spaced triple of one colour.
int: n = 27;
array [1..n] of var 1..3: colour;
array [1..n, 1..20] of var 0..50: price;
constraint forall (i in 1..n, k in 1..20) (colour[i] = k mod 3 + 1 -> price[i, k] >= k);
constraint forall (i in 1..n - 9) (sum (colour[i..i + 9]) <= 29);
constraint forall (i in 1..n, d in 1..(n - i) div 2) (colour[i] != colour[i + d] \/ colour[i] != colour[i + 2 * d]); % planted
solve :: int_search(colour, input_order, indomain_min) satisfy;
