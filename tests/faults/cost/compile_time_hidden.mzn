% Nearly all the wall time is MiniZinc compiling line 7, which has a million loop instances for
% 29 constraints. The test on the data belongs in where clauses.
%
int: stops = 32;
array[1..stops, 1..stops] of bool: road = array2d(1..stops, 1..stops, [b = a + 1 | a, b in 1..stops]);
array[1..stops] of var 1..4: paint;
constraint forall (a, b, c, d in 1..stops) ((road[a, b] /\ road[b, c] /\ road[c, d]) -> paint[a] != paint[d]);
constraint forall (a in 1..stops - 1) (paint[a] != paint[a + 1]);
