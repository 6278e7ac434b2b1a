% Cross sums. The digits of each run are different, and add up to its clue. The data is Szeredi's.
include "alldifferent.mzn";

int: rows = 4;
int: columns = 5;
% The rows and the columns that each run covers.
array[int] of set of int: run_rows = [{1}, {2}, {2}, {3}, {4}, 1..4, 1..4, 3..4, 1..4, 1..2];
array[int] of set of int: run_columns = [1..5, 1..2, 4..5, 1..4, 1..5, {1}, {2}, {3}, {4}, {5}];
array[int] of int: clue = [35, 12, 17, 20, 15, 11, 19, 12, 28, 16];
set of int: Run = index_set(clue);

% 0 is a blocked cell.
array[1..rows, 1..columns] of var 0..9: digit;

constraint forall (r in 1..rows, c in 1..columns) (
  digit[r, c] > 0 <-> exists (k in Run) (r in run_rows[k] /\ c in run_columns[k]));

constraint forall (k in Run) (
  let { array[int] of var int: run = [digit[r, c] | r in run_rows[k], c in run_columns[k]] } in
  alldifferent(run) /\ sum(run) = clue[k]);

solve satisfy;

output [if fix(digit[r, c]) = 0 then "#" else show(digit[r, c]) endif ++
        if c = columns then "\n" else "" endif | r in 1..rows, c in 1..columns];
