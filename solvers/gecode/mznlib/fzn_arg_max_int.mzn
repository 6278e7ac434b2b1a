include "gecode_support.mzn";

% Gecode rejects a negative first index.
predicate fzn_maximum_arg_int(array[int] of var int: x, var int: z) =
  if length(x) = 0 then
    false
  else
    let { int: first = min(index_set(x)); } in
    z in index_set(x) /\
    gecode_maximum_arg_int_offset(array1d(x), max(first, 0),
                                  gecode_shifted([z], max(-first, 0))[1])
  endif;

predicate fzn_maximum_arg_int_reif(array[int] of var int: x, var int: z, var bool: b) =
  if length(x) = 0 then
    not b
  else
    let { var index_set(x): best; } in fzn_maximum_arg_int(x, best) /\ (b <-> z = best)
  endif;
