% variants: 8
% native: gecode_int_set_channel
% native 3: gecode_inverse_set
% native 5: gecode_link_set_to_booleans
% native 7: gecode_range
include "int_set_channel.mzn";
include "inverse_set.mzn";
include "link_set_to_booleans.mzn";
include "range.mzn";

int: variant;
array[1..2] of var -1..2: x;
array[1..2] of var set of 0..2: s;

constraint
  if variant = 1 then
    int_set_channel(x, array1d(0..1, s))
  elseif variant = 2 then
    % Negative indices.
    int_set_channel(array1d(-1..0, [x[1], 1]), array1d(1..2, [s[1] union {-1}, s[2]]))
  elseif variant = 3 then
    inverse_set(array1d(2..2, [s[1]]), array1d(0..1, [s[2], {2}]))
  elseif variant = 4 then
    inverse_set(array1d(-1..0, [{}, s[1]]), array1d(1..1, [s[2]]))
  elseif variant = 5 then
    link_set_to_booleans(s[1], array1d(0..2, [x[1] = 0, x[2] = 0, x[1] < x[2]]))
  elseif variant = 6 then
    % A fixed set.
    link_set_to_booleans({4}, array1d(3..4, [x[1] = 0, x[2] = 0]))
  elseif variant = 7 then
    range(array1d(0..2, x ++ [1]), s[1], s[2])
  else
    range(array1d(-1..2, x ++ x), s[1], s[2])
  endif;
