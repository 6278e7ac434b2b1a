% variants: 4
% native: gecode_maximum_arg_int_offset gecode_minimum_arg_bool_offset
% native 2: gecode_minimum_arg_int_offset gecode_maximum_arg_bool_offset
% native 3: gecode_maximum_arg_int_offset gecode_minimum_arg_bool_offset
% native 4: array_int_maximum array_int_minimum bool_clause_reif
include "arg_max.mzn";
include "arg_min.mzn";

int: variant;
bool: reference;
array[1..3] of var -1..2: x;
array[1..3] of var bool: p;

constraint
  if variant = 1 then
    % The index is also an element.
    maximum_arg(x, x[2]) /\ arg_min(p) = x[3]
  elseif variant = 2 then
    % Negative indices.
    arg_min(array1d(-1..1, x)) = arg_max(array1d(-2..0, p))
  elseif variant = 3 then
    % Reified.
    if reference then
      arg_max(x) = x[2] xor arg_min(p) = x[3]
    else
      maximum_arg(x, x[2]) xor minimum_arg(p, x[3])
    endif
  else
    max(x) - min(x) = 2 /\ (p[1] <-> (p[2] \/ not p[3] \/ x[1] = 0))
  endif;
