% What the reference solver offers beyond MiniZinc's own constraints and annotations.
% docs/reference-solver.md describes each.
include "reference_polynomials.mzn";

% Tables of two columns that notice when they are entailed.
predicate table_by_rows(array[int] of var int: xy, array[int] of int: pairs);
predicate table_by_sweep(array[int] of var int: xy, array[int] of int: pairs);
predicate table_by_rows(array[int] of var int: xy, array[int, int] of int: pairs) =
  table_by_rows(array1d(xy), array1d(pairs));
predicate table_by_sweep(array[int] of var int: xy, array[int, int] of int: pairs) =
  table_by_sweep(array1d(xy), array1d(pairs));

% A table that is propagated by its membership rules. Each reduction names its rule.
predicate table_by_rules(array[int] of var int: x, array[int] of int: rows);
predicate table_by_rules(array[int] of var int: x, array[int, int] of int: rows) =
  table_by_rules(array1d(x), array1d(rows));

% All the rows of one branch hold. A row has the number of its branch, a coefficient for each
% variable, and the most that the sum may be.
predicate linear_disjunction(array[int] of var int: x, array[int] of int: rows);
predicate linear_disjunction(array[int] of var int: x, array[int, int] of int: rows) =
  linear_disjunction(array1d(x), array1d(rows));

% Branches on which task takes the earliest start, for tasks that fill one resource with no gap.
annotation reduce_to_the_opt(array[int] of var int: start, array[int] of int: duration);
