% Right result: about as many FlatZinc constraints as `minizinc -c --solver gecode` makes.
include "cumulative.mzn";
int: n = 30;
array[1..n] of var 0..200: start;
array[1..n] of var 1..3: crew;
constraint cumulative(start, [3 + t mod 7 | t in 1..n], crew, 5);
constraint sum(crew) >= 2 * n;
solve minimize max(start);
