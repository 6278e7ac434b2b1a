% Skyscrapers. Each row and column has one building of each height. A clue at the edge says how many
% buildings can be seen from there.
include "alldifferent.mzn";
include "visible.mzn";

int: n;
enum Side = {Left, Right, Top, Bottom};
array[Side, 1..n] of int: clue;

array[1..n, 1..n] of var 1..n: height;
array[Side, 1..n] of var 1..n: seen;

constraint :: "clues" forall (s in Side, i in 1..n where clue[s, i] != 0) (seen[s, i] = clue[s, i]);

constraint :: "heights" forall (i in 1..n) (
  alldifferent(height[i, ..]) :: domain /\ alldifferent(height[.., i]) :: domain);

constraint :: "views" forall (i in 1..n) (
  seen[Left, i] = visible(height[i, ..]) /\ seen[Right, i] = visible(reverse(height[i, ..])) /\
  seen[Top, i] = visible(height[.., i]) /\ seen[Bottom, i] = visible(reverse(height[.., i])));

solve :: int_search(array1d(height), dom_w_deg, indomain_max) satisfy;

output [show(height[r, c]) ++ if c = n then "\n" else "" endif | r, c in 1..n];
