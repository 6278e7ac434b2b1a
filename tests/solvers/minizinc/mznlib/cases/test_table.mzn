% variants: 5
% unsatisfiable: 5
% native: gecode_table_int gecode_table_bool
% native 2: gecode_table_int
% native 3: gecode_table_int_imp
% native 4: gecode_table_int_reif gecode_table_bool_reif
include "table.mzn";

int: variant;
bool: reference;
array[1..3] of var -1..2: x;
array[1..3] of var bool: p;
array[int, int] of int: rows = [|0, 1, 0|2, -1, 1|1, 1, 2|2, 0, 2|];
array[int, int] of bool: flags = [|true, false|false, false|];

constraint
  if variant = 1 then
    table(x, rows) /\ table([p[1], p[2]], flags)
  elseif variant = 2 then
    % A repeated variable.
    table([x[1], x[2], x[1]], rows)
  elseif variant = 3 then
    % A repeated variable whose two columns allow different rows.
    if reference then
      not p[1]
    else
      table([x[1], x[1]], [|0, 1|1, 2|2, 0|]) \/ table([p[1], p[1]], flags)
    endif
  elseif variant = 4 then
    if reference then
      (p[1] <-> exists (r in 1..4) (x = row(rows, r))) /\ p[3] = not p[2]
    else
      (p[1] <-> table(x, rows)) /\ (p[3] <-> table([p[1], p[2]], flags))
    endif
  else
    % No rows.
    if reference then
      false
    else
      table(x, array2d(1..0, 1..3, []))
    endif
  endif;
