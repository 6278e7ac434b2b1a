include "gecode_natives.mzn";

predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) =
  if length(x) = 0 \/ card(v) = 0 then n = 0 else gecode_among(n, array1d(x), v) endif;
