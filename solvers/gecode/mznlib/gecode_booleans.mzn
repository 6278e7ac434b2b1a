% Sums of Booleans, and half-reified constraints. MiniZinc uses NAME_imp, where it
% is declared, when a Boolean only has to imply the constraint.

predicate bool_lin_eq(array[int] of int: a, array[int] of var bool: x, var int: c);
predicate bool_lin_ne(array[int] of int: a, array[int] of var bool: x, var int: c);
predicate bool_lin_le(array[int] of int: a, array[int] of var bool: x, var int: c);
predicate bool_lin_lt(array[int] of int: a, array[int] of var bool: x, var int: c);
predicate bool_lin_ge(array[int] of int: a, array[int] of var bool: x, var int: c);
predicate bool_lin_gt(array[int] of int: a, array[int] of var bool: x, var int: c);

predicate bool_sum_eq(array[int] of var bool: x, var int: c) =
  bool_lin_eq([1 | v in x], array1d(x), c);
predicate bool_sum_ne(array[int] of var bool: x, var int: c) =
  bool_lin_ne([1 | v in x], array1d(x), c);
predicate bool_sum_le(array[int] of var bool: x, var int: c) =
  bool_lin_le([1 | v in x], array1d(x), c);
predicate bool_sum_lt(array[int] of var bool: x, var int: c) =
  bool_lin_lt([1 | v in x], array1d(x), c);
predicate bool_sum_ge(array[int] of var bool: x, var int: c) =
  bool_lin_ge([1 | v in x], array1d(x), c);
predicate bool_sum_gt(array[int] of var bool: x, var int: c) =
  bool_lin_gt([1 | v in x], array1d(x), c);

predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_ge_imp(var int: a, var int: b, var bool: r);
predicate int_gt_imp(var int: a, var int: b, var bool: r);
predicate set_in_imp(var int: x, set of int: S, var bool: r);

predicate int_lin_eq_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_lt_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_ge_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_gt_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);

predicate bool_lin_eq_imp(array[int] of int: as, array[int] of var bool: bs, var int: c,
                          var bool: r);
predicate bool_lin_ne_imp(array[int] of int: as, array[int] of var bool: bs, var int: c,
                          var bool: r);
predicate bool_lin_le_imp(array[int] of int: as, array[int] of var bool: bs, var int: c,
                          var bool: r);
predicate bool_lin_lt_imp(array[int] of int: as, array[int] of var bool: bs, var int: c,
                          var bool: r);
predicate bool_lin_ge_imp(array[int] of int: as, array[int] of var bool: bs, var int: c,
                          var bool: r);
predicate bool_lin_gt_imp(array[int] of int: as, array[int] of var bool: bs, var int: c,
                          var bool: r);

predicate bool_ne_imp(var bool: a, var bool: b, var bool: r);
predicate bool_le_imp(var bool: a, var bool: b, var bool: r);
predicate bool_lt_imp(var bool: a, var bool: b, var bool: r);
predicate bool_ge_imp(var bool: a, var bool: b, var bool: r);
predicate bool_gt_imp(var bool: a, var bool: b, var bool: r);
predicate bool_and_imp(var bool: a, var bool: b, var bool: r);
predicate bool_or_imp(var bool: a, var bool: b, var bool: r);
predicate bool_xor_imp(var bool: a, var bool: b, var bool: r);
predicate array_bool_and_imp(array[int] of var bool: as, var bool: r);
predicate array_bool_or_imp(array[int] of var bool: as, var bool: r);
predicate array_bool_xor_imp(array[int] of var bool: as, var bool: r);

predicate bool_clause_imp(array[int] of var bool: as, array[int] of var bool: bs, var bool: r);
