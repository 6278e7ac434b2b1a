% Neither Gecode nor the standard library reifies value_precede.
predicate fzn_value_precede_int_reif(int: s, int: t, array[int] of var int: x, var bool: b) =
  b <-> forall (i in index_set(x)) (
    x[i] = t -> exists (j in index_set(x) where j < i) (x[j] = s)
  );
