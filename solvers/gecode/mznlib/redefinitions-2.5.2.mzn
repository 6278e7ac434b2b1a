include "gecode_support.mzn";

predicate array_var_int_element2d_nonshifted(var int: idx1, var int: idx2,
                                            array[int, int] of var int: x,
                                            var int: c) =
  let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x); } in
  if gecode_takes_offsets() /\ length(x) > 0 then
    gecode_int_element2d(idx1, idx2, array1d(x), rows, columns, c)
  else
    array_var_int_element(gecode_position(idx1, idx2, rows, columns), array1d(x), c)
  endif;

predicate array_var_bool_element2d_nonshifted(var int: idx1, var int: idx2,
                                             array[int, int] of var bool: x,
                                             var bool: c) =
  let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x); } in
  if gecode_takes_offsets() /\ length(x) > 0 then
    gecode_bool_element2d(idx1, idx2, array1d(x), rows, columns, c)
  else
    array_var_bool_element(gecode_position(idx1, idx2, rows, columns), array1d(x), c)
  endif;

predicate array_var_float_element2d_nonshifted(var int: idx1, var int: idx2,
                                              array[int, int] of var float: x,
                                              var float: c) =
  let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x); } in
  array_var_float_element(gecode_position(idx1, idx2, rows, columns), array1d(x), c);

predicate array_var_set_element2d_nonshifted(var int: idx1, var int: idx2,
                                            array[int, int] of var set of int: x,
                                            var set of int: c) =
  let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x); } in
  array_var_set_element(gecode_position(idx1, idx2, rows, columns), array1d(x), c);
