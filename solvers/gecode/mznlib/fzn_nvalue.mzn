include "gecode_natives.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) =
  if length(x) < 2 then n = length(x) else gecode_nvalue(n, array1d(x)) endif;
