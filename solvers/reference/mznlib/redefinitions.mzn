% The reference solver has all of FlatZinc's integer and Boolean built-ins. Sets become Booleans.
include "nosets.mzn";

% For table_by_bounds.mzn.
predicate learned_table(array[int] of var int: x, array[int] of int: rows, array[int] of int: rules);
predicate fzn_table_by_bounds(array[int] of var int: x, array[int, int] of int: rows,
                              array[int] of int: rules) =
  learned_table(x, array1d(rows), rules);
