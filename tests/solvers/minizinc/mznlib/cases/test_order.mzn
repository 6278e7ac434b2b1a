% variants: 6
% native: gecode_increasing_int
% native 2: gecode_increasing_bool
% native 3: gecode_array_int_lt gecode_array_bool_lq
% native 4: gecode_array_int_lq gecode_array_bool_lt
% native 5: gecode_sort
include "increasing.mzn";
include "decreasing.mzn";
include "lex_less.mzn";
include "lex_lesseq.mzn";
include "sort.mzn";

int: variant;
array[1..3] of var -1..2: x;
array[1..3] of var bool: p;

constraint
  if variant = 1 then
    increasing(x) /\ decreasing(p)
  elseif variant = 2 then
    decreasing(x) /\ increasing(p)
  elseif variant = 3 then
    % Arrays of different lengths that share variables.
    lex_less([x[1], x[2]], [x[2], x[3], x[1]]) /\ lex_lesseq(p, [p[2], p[3]])
  elseif variant = 4 then
    lex_lesseq(x, [x[3], x[2]]) /\ lex_less([p[1], p[2]], [p[3], p[1]])
  elseif variant = 5 then
    sort(array1d(-1..1, [x[1], x[2], 1]), [x[2], x[3], x[3]])
  else
    % Reified.
    p = [increasing(x), lex_less(x, reverse(x)), lex_lesseq([x[1], 0], [x[2], x[3]])]
  endif;
