include "gecode_support.mzn";

predicate symmetry_breaking_constraint(var bool: b) = b;
predicate redundant_constraint(var bool: b) = b;

predicate array_var_int_element_nonshifted(var int: idx, array[int] of var int: x,
                                          var int: c) =
  if gecode_takes_offsets() /\ length(x) > 0 then
    gecode_int_element(idx, min(index_set(x)), array1d(x), c)
  else
    array_var_int_element(gecode_position(idx, index_set(x)), array1d(x), c)
  endif;

predicate array_var_bool_element_nonshifted(var int: idx, array[int] of var bool: x,
                                           var bool: c) =
  if gecode_takes_offsets() /\ length(x) > 0 then
    gecode_bool_element(idx, min(index_set(x)), array1d(x), c)
  else
    array_var_bool_element(gecode_position(idx, index_set(x)), array1d(x), c)
  endif;

predicate array_var_float_element_nonshifted(var int: idx, array[int] of var float: x,
                                            var float: c) =
  array_var_float_element(gecode_position(idx, index_set(x)), array1d(x), c);

predicate array_var_set_element_nonshifted(var int: idx, array[int] of var set of int: x,
                                          var set of int: c) =
  array_var_set_element(gecode_position(idx, index_set(x)), array1d(x), c);
