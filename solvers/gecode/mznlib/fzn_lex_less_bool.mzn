include "gecode_natives.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  if length(x) = 0 \/ length(y) = 0 then
    length(x) < length(y)
  else
    gecode_array_bool_lt(array1d(x), array1d(y))
  endif;
