predicate fzn_exactly_set(int: n, array[int] of var set of int: x, set of int: v) =
  bool_sum_eq([s = v | s in x], n);
