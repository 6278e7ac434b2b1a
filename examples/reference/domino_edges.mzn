% Dominoes, with a 0/1 variable for each inner edge. domino_cells.mzn is another model.
include "domino_board.mzn";

% Whether a cell makes a domino with the one below it, and with the one to its right.
array[1..max(Row) - 1, Column] of var 0..1: down;
array[Row, 1..max(Column) - 1] of var 0..1: right;

% The edge that makes a cell each half.
array[Row, Column, Half] of var int: edge = array3d(Row, Column, Half, [
  [if r < max(Row) then down[r, c] else 0 endif, if c < max(Column) then right[r, c] else 0 endif,
   if r > 1 then down[r - 1, c] else 0 endif, if c > 1 then right[r, c - 1] else 0 endif][h]
  | r in Row, c in Column, h in Half]);

constraint forall (r in Row, c in Column) (sum(edge[r, c, ..]) = 1);
constraint forall (a, b in 0..3 where a <= b) (
  sum (r in Row, c in Column where shows(r, c, r + 1, c, a, b)) (down[r, c]) +
  sum (r in Row, c in Column where shows(r, c, r, c + 1, a, b)) (right[r, c]) = 1
);

solve :: int_search(array1d(down) ++ array1d(right), input_order, indomain_max) satisfy;
output [join(" / ", [concat([show(h) | c in Column, h in Half where fix(edge[r, c, h]) = 1])
                     | r in Row]), "\n"];
