% Guards and argument conversions that several constraints share.
include "gecode_natives.mzn";

% Whether x stays within Gecode's set elements. Two such values can also be
% added without leaving Gecode's integers.
test gecode_is_small(var int: x) =
  if has_bounds(x) then lb(x) >= -1073741822 /\ ub(x) <= 1073741822 else false endif;

% Whether x is known to be at least 1.
test gecode_is_positive(var int: x) = if has_bounds(x) then lb(x) > 0 else false endif;

% Whether Gecode can number an array with these indices. It numbers from 0 and
% pads the gap, so the first index must be neither negative nor large.
test gecode_can_pad(set of int: indices) =
  if card(indices) = 0 then false else min(indices) in 0..1000 endif;

% x with `by` added to each element. Domain propagation keeps the holes.
function array[int] of var int: gecode_shifted(array[int] of var int: x, int: by) =
  if by = 0 then
    array1d(x)
  else
    [gecode_shifted(x[i], by) :: cptrace_avoids("index") | i in index_set(x)]
  endif;

function var int: gecode_shifted(var int: x, int: by) :: promise_total =
  if is_fixed(x) then
    fix(x) + by
  elseif has_bounds(x) then
    let {
      var lb(x) + by..ub(x) + by: y :: is_defined_var;
      constraint int_lin_eq([1, -1], [y, x], by) :: domain :: defines_var(y);
    } in y
  else
    x + by
  endif;

% A start time that is ignored where the task is absent.
function var int: gecode_start(var opt int: s) :: promise_total =
  if ub(occurs(s)) = 0 then 0 else deopt(s) endif;

% Whether this MiniZinc's own library for Gecode passes an array's offsets to it. That
% began with 2.7.
test gecode_takes_offsets() = mzn_compiler_version() >= 27000;

% The position from 1 of an array's element, and of a matrix's in row-major order.
function var int: gecode_position(var int: i, set of int: indices) =
  (i + (1 - min(indices))) :: domain;

function var int: gecode_position(var int: i, var int: j, set of int: rows, set of int: columns) =
  (card(columns) * i + j + (1 - card(columns) * min(rows) - min(columns))) :: domain;
