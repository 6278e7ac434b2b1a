% Dominoes, with a direction for each cell. domino_edges.mzn is another model.
include "domino_board.mzn";

array[Row, Column] of var Half: half;

constraint forall (c in Column) (half[1, c] != s /\ half[max(Row), c] != n);
constraint forall (r in Row) (half[r, 1] != e /\ half[r, max(Column)] != w);
constraint forall (r in Row, c in Column where r > 1) (half[r - 1, c] = n <-> half[r, c] = s);
constraint forall (r in Row, c in Column where c > 1) (half[r, c - 1] = w <-> half[r, c] = e);
constraint forall (a, b in 0..3 where a <= b) (
  sum (r in Row, c in Column where shows(r, c, r + 1, c, a, b)) (half[r, c] = n) +
  sum (r in Row, c in Column where shows(r, c, r, c + 1, a, b)) (half[r, c] = w) = 1
);

solve :: int_search(half, first_fail, indomain_min) satisfy;
output [join(" / ", [concat([show(half[r, c]) | c in Column]) | r in Row]), "\n"];
