include "gecode_natives.mzn";

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
  if length(x) = 0 \/ length(y) = 0 then
    length(x) < length(y)
  else
    gecode_array_int_lt(array1d(x), array1d(y))
  endif;
