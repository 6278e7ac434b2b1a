% variants: 3
% unsatisfiable: 2
% native: gecode_all_different_int gecode_all_equal_int
include "all_different.mzn";
include "all_equal.mzn";
include "alldifferent_except_0.mzn";

int: variant;
enum Colour = {Red, Green, Blue};
array[-1..1] of var Colour: c;
array[1..3] of var 0..2: x;

constraint
  if variant = 1 then
    all_different(c) /\ all_equal(x) /\ all_different([x[i] | i in 1..0])
  elseif variant = 2 then
    % A repeated variable.
    all_different([x[1], x[2], x[1]])
  else
    alldifferent_except_0(x) /\ (all_different(c) xor all_equal(x))
  endif;
