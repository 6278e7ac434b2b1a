% Neither Gecode nor the standard library reifies value_precede.
predicate fzn_value_precede_set_reif(int: s, int: t, array[int] of var set of int: x,
                                     var bool: b) =
  b <-> forall (i in index_set(x)) (
    s in x[i] \/ not (t in x[i]) \/
    exists (j in index_set(x) where j < i) (s in x[j] /\ not (t in x[j]))
  );
