% Neither Gecode nor the standard library reifies circuit. The walk from the
% first node must return to it after length(x) steps and no sooner.
predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
  if length(x) < 2 then
    b <-> length(x) = 0
  else
    let {
      int: n = length(x);
      int: first = min(index_set(x));
      array[int] of var int: next =
        array1d(index_set(x), [max(first, min(v, first + n - 1)) | v in x]);
      array[0..n] of var index_set(x): walk;
    } in
    walk[0] = first /\
    forall (i in 1..n) (walk[i] = next[walk[i - 1]]) /\
    (b <-> forall (v in x) (v in index_set(x)) /\ walk[n] = first /\
           forall (i in 1..n - 1) (walk[i] != first))
  endif;
