include "gecode_support.mzn";

% Gecode's propagator gets the rectangles that certainly have an area and whose
% far corner cannot overflow. Any other is kept apart from the rest pair by pair.
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
                    array[int] of var int: dy) =
  let {
    set of int: small =
      {i | i in index_set(x) where forall (v in [x[i], y[i], dx[i], dy[i]]) (gecode_is_small(v))};
    set of int: native = {i | i in small where lb(dx[i]) > 0 /\ lb(dy[i]) > 0};
  } in
  if card(native) < 2 then
    true
  else
    gecode_nooverlap([x[i] | i in native], [dx[i] | i in native],
                     [y[i] | i in native], [dy[i] | i in native])
  endif /\
  forall (i in index_set(x) diff native, j in index_set(x) where j in native \/ i < j) (
    (x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i])
      :: cptrace_avoids(if i in small then "zero-size" else "overflow" endif)
  );
