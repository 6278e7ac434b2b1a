include "gecode_natives.mzn";

% Whether x has few enough values outside the cover for Gecode to count each.
test gecode_few_uncovered(array[int] of var int: x, set of int: covered) =
  if forall (v in x) (has_bounds(v)) then card(dom_array(x) diff covered) <= 1000 else false endif;

% global_cardinality with variable counts. If `closed`, x takes only covered values.
predicate gecode_cardinality(array[int] of var int: x, array[int] of int: cover,
                             array[int] of var int: counts, bool: closed) =
  let {
    set of int: covered = array2set(cover);
    array[int] of int: values = [v | v in covered];
    % Gecode wants each value once, so all the counts of a value are equated.
    array[int] of var int: tally =
      [counts[min (i in index_set(cover) where cover[i] = v) (i)] | v in covered];
  } in
  forall (k in index_set(values), i in index_set(cover) where cover[i] = values[k]) (
    counts[i] = tally[k] /\ counts[i] in 0..length(x)
  ) /\
  forall (v in x where closed) (v in covered) /\
  if length(cover) = 0 then
    true
  elseif closed then
    gecode_global_cardinality_closed(x, values, tally)
  elseif gecode_few_uncovered(x, covered) then
    gecode_global_cardinality(x, values, tally)
  else
    forall (k in index_set(values)) (gecode_count(x, values[k], tally[k]))
  endif;

% global_cardinality with bounds on the counts. Gecode's own low_up forms lose
% solutions under the `domain` annotation, so the counts become variables.
predicate gecode_cardinality(array[int] of var int: x, array[int] of int: cover,
                             array[int] of int: lbound, array[int] of int: ubound, bool: closed) =
  let {
    set of int: covered = array2set(cover);
    array[int] of int: values = [v | v in covered];
    % Gecode wants each value once, so all the bounds of a value are intersected.
    array[int] of int: low =
      [max([0] ++ [lbound[i] | i in index_set(cover) where cover[i] = v]) | v in covered];
    array[int] of int: up =
      [min([length(x)] ++ [ubound[i] | i in index_set(cover) where cover[i] = v]) | v in covered];
  } in
  if exists (k in index_set(values)) (low[k] > up[k]) then
    false
  else
    gecode_cardinality(x, values,
                       [let { var low[k]..up[k]: tally; } in tally | k in index_set(values)],
                       closed)
  endif;
