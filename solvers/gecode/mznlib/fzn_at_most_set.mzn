predicate fzn_at_most_set(int: n, array[int] of var set of int: x, set of int: v) =
  bool_sum_le([s = v | s in x], n);
