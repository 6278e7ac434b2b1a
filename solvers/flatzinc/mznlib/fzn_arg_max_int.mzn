include "gecode_support.mzn";

% Gecode rejects a negative first index, and an index variable that is also in
% x.
predicate fzn_maximum_arg_int(array[int] of var int: x, var int: z) =
  if length(x) = 0 then
    false
  else
    let { int: first = min(index_set(x)); } in
    z in index_set(x) /\
    gecode_maximum_arg_int_offset(array1d(x), max(first, 0),
                                  if first < 0 then gecode_shifted(z, -first)
                                  else gecode_copy(z) endif)
  endif;

predicate fzn_maximum_arg_int_reif(array[int] of var int: x, var int: z, var bool: b) =
  if length(x) = 0 then
    not b
  else
    let { var index_set(x): best; } in fzn_maximum_arg_int(x, best) /\ (b <-> z = best)
  endif;
