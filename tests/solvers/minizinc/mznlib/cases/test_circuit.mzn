% variants: 4
% unsatisfiable: 3
% native: gecode_circuit
% native 2: gecode_circuit
include "circuit.mzn";

int: variant;
bool: reference;
array[1..4] of var -2..2: x;

constraint
  if variant = 1 then
    % Negative indices.
    circuit(array1d(-2..1, x))
  elseif variant = 2 then
    circuit(array1d(0..2, x[1..3]))
  elseif variant = 3 then
    % One node.
    circuit([x[1]])
  else
    if reference then
      x[4] = 0 <-> ([x[1], x[2], x[3]] = [1, 2, 0] \/ [x[1], x[2], x[3]] = [2, 0, 1])
    else
      x[4] = 0 <-> circuit(array1d(0..2, x[1..3]))
    endif
  endif;
