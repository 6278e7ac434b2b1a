% What `cptrace rules learn` writes: x is one of the rows, and `rules` say how to narrow its bounds.
include "table.mzn";

predicate table_by_bounds(array[int] of var int: x, array[int, int] of int: rows,
                          array[int] of int: rules) =
  fzn_table_by_bounds(x, rows, rules);

% A solver that can run the rules overloads this for fixed `rules`, which MiniZinc then prefers.
predicate fzn_table_by_bounds(array[int] of var int: x, array[int, int] of int: rows,
                              array[int] of var int: rules) =
  table(x, rows);

predicate table_by_bounds_reif(array[int] of var int: x, array[int, int] of int: rows,
                               array[int] of int: rules, var bool: b) =
  b <-> exists (r in index_set_1of2(rows)) (
    forall (c in index_set_2of2(rows)) (x[c] = rows[r, c]));
