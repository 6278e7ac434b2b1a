% Random clauses at the hard ratio, beside many more that one variable satisfies.
int: n = 110;
array [1..n] of var bool: b;
array [1..n] of var bool: spare;
function int: hash(int: c, int: k) = ((c * 7919 + k * 104729) * (c + 31 * k + 17)) mod 1000003;
function var bool: literal(int: c, int: k) = if hash(c, k) div n mod 2 = 0 then b[hash(c, k) mod n + 1] else not b[hash(c, k) mod n + 1] endif;
constraint forall (i, j in 1..n where i < j /\ (i + j) mod 3 = 0) (b[i] \/ b[j] \/ spare[i]);
constraint forall (c in 1..500) (literal(c, 1) \/ literal(c, 2) \/ literal(c, 3)); % planted
constraint sum (spare) >= 3;
solve :: bool_search(b, input_order, indomain_min) satisfy;
