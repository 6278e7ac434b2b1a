% Line 5 has 506 million loop instances, so MiniZinc does not finish compiling it.
% A limit or Ctrl-C must name that line.
int: pupils = 150;
array[1..pupils] of var 1..6: coach;
constraint forall (a, b, c, d in 1..pupils) ((b = a + 1 /\ c = b + 1 /\ d = c + 1) -> coach[a] != coach[d]);
