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
  if by = 0 then array1d(x) else [gecode_shifted(v, by) | v in x] endif;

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

% A variable equal to x that stays distinct from it, for the propagators that
% must not see one variable twice.
function var int: gecode_copy(var int: x) :: promise_total :: no_cse =
  if is_fixed(x) then
    x
  else
    let {
      var dom(x): y;
      constraint gecode_int_eq(x, y);
    } in y
  endif;

function var bool: gecode_copy(var bool: x) :: promise_total :: no_cse =
  if is_fixed(x) then x else let { var bool: y; constraint gecode_bool_eq(x, y); } in y endif;

% x with a copy in place of each repeat of a variable. Variables that a later
% constraint equates are not yet known to be the same, and stay as they are.
function array[int] of var int: gecode_unshared(array[int] of var int: x) =
  [if exists (j in index_set(x) where j < i) (is_same(x[j], x[i])) then gecode_copy(x[i])
   else x[i] endif | i in index_set(x)];

function array[int] of var bool: gecode_unshared(array[int] of var bool: x) =
  [if exists (j in index_set(x) where j < i) (is_same(x[j], x[i])) then gecode_copy(x[i])
   else x[i] endif | i in index_set(x)];
