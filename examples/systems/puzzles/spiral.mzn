% The magic spiral, from Szeredi's course. Each row and column has the digits 1..m once, and is
% otherwise empty. Clockwise from the top left, along the spiral, the digits run 1..m, 1..m, and so on.
include "table.mzn";

int: n;
int: m;
array[1..n, 1..n] of int: clue;

% 0 is an empty cell.
array[1..n, 1..n] of var 0..m: cell;

constraint :: "clues" forall (r, c in 1..n where clue[r, c] != 0) (cell[r, c] = clue[r, c]);

predicate has_each_digit(array[int] of var int: line) =
  forall (digit in 0..m) (sum (x in line) (x = digit) = if digit = 0 then n - m else 1 endif);

constraint :: "rows" forall (r in 1..n) (has_each_digit(cell[r, ..]));
constraint :: "columns" forall (c in 1..n) (has_each_digit(cell[.., c]));

% The position of a cell along the spiral, from 1.
function int: place(int: r, int: c) =
  let { int: ring = min([r - 1, c - 1, n - r, n - c]);
        int: side = n - 2 * ring;
        int: along = r + c - 2 - 2 * ring;
  } in n * n - side * side + 1 + if r <= c then along else 4 * (side - 1) - along endif;

% How many digits the spiral has passed.
array[0..n * n] of var 0..n * m: passed;
array[int, 1..3] of int: steps = array2d(1..2 * n * m + 1, 1..3,
  [[k, if digit then k mod m + 1 else 0 endif, k + digit][i]
   | k in 0..n * m, digit in [false, true] where k + digit <= n * m, i in 1..3]);

constraint :: "spiral"
  passed[0] = 0 /\ passed[n * n] = n * m /\
  forall (r, c in 1..n) (table([passed[place(r, c) - 1], cell[r, c], passed[place(r, c)]], steps));

solve :: int_search(array1d(cell), dom_w_deg, indomain_max) satisfy;

output [show(cell[r, c]) ++ if c = n then "\n" else "" endif | r, c in 1..n];
