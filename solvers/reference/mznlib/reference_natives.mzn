% The global constraints that the reference solver has, with their matrices in row-major order.

% These go by the names in Gecode's registry, so that one FlatZinc file runs on both solvers.
predicate gecode_all_different_int(array[int] of var int: x);
predicate gecode_table_int(array[int] of var int: x, array[int] of int: rows);
predicate gecode_table_bool(array[int] of var bool: x, array[int] of bool: rows);
predicate gecode_schedule_unary(array[int] of var int: start, array[int] of int: duration);
predicate gecode_cumulatives(array[int] of var int: start, array[int] of var int: duration,
                             array[int] of var int: usage, var int: capacity);
