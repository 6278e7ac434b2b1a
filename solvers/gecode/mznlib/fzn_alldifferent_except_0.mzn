include "gecode_cardinality.mzn";

predicate fzn_alldifferent_except_0(array[int] of var int: vs) =
  if length(vs) < 2 then
    true
  elseif if forall (v in vs) (has_bounds(v)) then card(dom_array(vs)) <= 100000 else false endif
  then
    let { array[int] of int: values = [v | v in dom_array(vs)]; } in
    gecode_cardinality(vs, values, [0 | v in values],
                       [if v = 0 then length(vs) else 1 endif | v in values], true)
  else
    forall (i, j in index_set(vs) where i < j) (vs[i] = 0 \/ vs[i] != vs[j])
  endif;
