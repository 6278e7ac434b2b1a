% Gecode has bool_clause_reif, array_int_maximum and array_int_minimum, so they
% stay undefined here. For floats it has only the binary maximum and minimum.

predicate array_float_maximum(var float: m, array[int] of var float: x) =
  let {
    array[int] of var float: item = array1d(x);
    array[1..length(x)] of var float: so_far;
  } in
  so_far[1] = item[1] /\ so_far[length(x)] = m /\
  forall (i in 2..length(x)) (float_max(so_far[i - 1], item[i], so_far[i]));

predicate array_float_minimum(var float: m, array[int] of var float: x) =
  let {
    array[int] of var float: item = array1d(x);
    array[1..length(x)] of var float: so_far;
  } in
  so_far[1] = item[1] /\ so_far[length(x)] = m /\
  forall (i in 2..length(x)) (float_min(so_far[i - 1], item[i], so_far[i]));
