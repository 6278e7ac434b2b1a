% The standard library reifies only tables of a few variables.
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  b <-> exists (r in index_set_1of2(t)) (array1d(x) = [t[r, c] | c in index_set_2of2(t)]);
