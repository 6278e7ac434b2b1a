include "gecode_support.mzn";

% Both forms of diffn. A rectangle with a side of 0 may lie inside another
% unless `strict`.
%
% Gecode's propagator gets the rectangles that certainly have an area and whose
% far corner cannot overflow. Any other is kept apart from the rest pair by pair.
predicate gecode_rectangles_apart(array[int] of var int: x, array[int] of var int: y,
                                  array[int] of var int: dx, array[int] of var int: dy,
                                  bool: strict) =
  let {
    set of int: native = {i | i in index_set(x)
                          where forall (v in [x[i], y[i], dx[i], dy[i]]) (gecode_is_small(v)) /\
                                gecode_is_positive(dx[i]) /\ gecode_is_positive(dy[i])};
  } in
  if card(native) < 2 then
    true
  else
    % When no two rectangles fit side by side, Gecode adds a unary propagator that
    % throws on a shared coordinate. A point in the corner prevents that choice.
    gecode_nooverlap([x[i] | i in native] ++ [min (i in native) (lb(x[i]))],
                     [dx[i] | i in native] ++ [0],
                     [y[i] | i in native] ++ [min (i in native) (lb(y[i]))],
                     [dy[i] | i in native] ++ [0])
  endif /\
  forall (i in index_set(x) diff native, j in index_set(x) where j in native \/ i < j) (
    if strict then false else exists (side in [dx[i], dy[i], dx[j], dy[j]]) (side = 0) endif \/
    x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/
    y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
  );
