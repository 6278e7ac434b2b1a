% variants: 2
% native: gecode_member_int gecode_member_bool
% native 2: gecode_member_int_reif gecode_member_bool_reif
include "member.mzn";

int: variant;
array[1..3] of var -1..2: x;
array[1..3] of var bool: p;

constraint
  if variant = 1 then
    member([x[1], x[2]], x[3]) /\ member([p[1], p[2]], p[3])
  else
    (p[1] <-> member([x[1], x[2]], x[3])) /\ (x[1] > 0 <-> member([p[1], p[2]], p[3]))
  endif;
