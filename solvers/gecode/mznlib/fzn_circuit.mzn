include "gecode_support.mzn";

predicate fzn_circuit(array[int] of var int: x) =
  if length(x) < 2 then
    % Gecode lets a lone node follow itself, and MiniZinc does not.
    length(x) = 0
  else
    let { int: first = min(index_set(x)); } in
    forall (v in x) (v in index_set(x)) /\
    gecode_circuit(max(first, 0), [v - min(first, 0) | v in x])
  endif;
