include "gecode_natives.mzn";

% Gecode wants one weight for each possible element. MiniZinc allows an element
% several, or none.
predicate fzn_sum_set(array[int] of int: vs, array[int] of int: ws, var set of int: x,
                      var int: s) =
  if is_fixed(x) then
    s = sum (i in index_set(vs) where vs[i] in fix(x)) (ws[i])
  else
    gecode_set_weights([v | v in ub(x)],
                       [sum (i in index_set(vs) where vs[i] = v) (ws[i]) | v in ub(x)], x, s)
  endif;
