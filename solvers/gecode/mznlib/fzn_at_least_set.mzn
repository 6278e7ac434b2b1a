predicate fzn_at_least_set(int: n, array[int] of var set of int: x, set of int: v) =
  bool_sum_ge([s = v | s in x], n);
