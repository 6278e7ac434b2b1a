include "gecode_natives.mzn";

% Whether Gecode's propagator is fit for x. It wants each value once in the cover,
% and if that is not closed it makes a counter for every other value of x.
test gecode_can_count(array[int] of var int: x, array[int] of int: cover, bool: closed) =
  length(x) > 0 /\ length(cover) > 0 /\ card(array2set(cover)) = length(cover) /\
  if closed then
    true
  elseif forall (v in x) (has_bounds(v)) then
    card(dom_array(x) diff array2set(cover)) <= 100000
  else
    false
  endif;

% global_cardinality with variable counts. If `closed`, x takes only covered values.
predicate gecode_cardinality(array[int] of var int: x, array[int] of int: cover,
                             array[int] of var int: counts, bool: closed) =
  forall (c in counts) (c in 0..length(x)) /\
  forall (v in x where closed) (v in array2set(cover)) /\
  if length(x) = 0 then
    true
  elseif not gecode_can_count(x, cover, closed) then
    % MiniZinc bounds the sum of the counts, even where a value is counted twice.
    (forall (i in index_set(cover)) (gecode_count(array1d(x), cover[i], counts[i])) /\
     sum(counts) <= length(x)) :: cptrace_avoids("cover")
  elseif closed then
    gecode_global_cardinality_closed(array1d(x), array1d(cover), array1d(counts))
  else
    gecode_global_cardinality(array1d(x), array1d(cover), array1d(counts))
  endif;

% global_cardinality with bounds on the counts.
predicate gecode_cardinality(array[int] of var int: x, array[int] of int: cover,
                             array[int] of int: lbound, array[int] of int: ubound, bool: closed) =
  let {
    array[int] of int: low = [max(0, b) | b in lbound];
    array[int] of int: up = [min(length(x), b) | b in ubound];
  } in
  forall (v in x where closed) (v in array2set(cover)) /\
  if exists (k in index_set(low)) (low[k] > up[k]) \/
     (closed /\ not (length(x) in sum(lbound)..sum(ubound))) then
    false
  elseif length(x) = 0 then
    true
  elseif not gecode_can_count(x, cover, closed) then
    forall (k in index_set(low)) (
      let { var low[k]..up[k]: tally; } in gecode_count(array1d(x), array1d(cover)[k], tally)
    ) :: cptrace_avoids("cover")
  elseif closed then
    gecode_global_cardinality_low_up_closed(array1d(x), array1d(cover), low, up)
  else
    gecode_global_cardinality_low_up(array1d(x), array1d(cover), low, up)
  endif;
