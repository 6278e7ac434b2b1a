include "fzn_regular.mzn";
include "gecode_support.mzn";

% Gecode numbers the symbols from 1.
predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
                          array[int, int] of int: d, int: q0, set of int: F) =
  forall (v in x) (v in S) /\
  fzn_regular(gecode_shifted(x, 1 - min(S)), Q, card(S), array2d(1..Q, 1..card(S), d), q0, F);
