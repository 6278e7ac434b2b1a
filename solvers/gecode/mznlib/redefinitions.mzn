% FlatZinc built-ins that Gecode lacks, or gives another meaning.
include "gecode_natives.mzn";
include "gecode_booleans.mzn";

% Gecode's power needs a fixed exponent, so each exponent gets its own. The base
% is 0 for those not chosen, which therefore cannot overflow. Above 30 only the
% bases -1, 0 and 1 have a power that fits in Gecode's integers. It is left to
% Gecode to rule out the others, so that the FlatZinc shows a variable that is held
% to its range.
predicate int_pow(var int: x, var int: y, var int: z) =
  if is_fixed(y) then
    int_pow_fixed(x, fix(y), z)
  else
    gecode_power_by_cases(x, y, z) :: cptrace_avoids("power")
  endif;

predicate gecode_power_by_cases(var int: x, var int: y, var int: z) =
  (y = 0 -> z = 1) /\
  forall (e in 1..30 where e in dom(y)) (
    let {
      var int: power;
      constraint gecode_int_pow(x * (y = e), e, power);
    } in y = e -> z = power
  ) /\
  if dom(y) subset 0..30 then
    true
  else
    let {
      var int: large;
      constraint gecode_int_pow(x * (y > 30), 31, large);
    } in
    y in 0..30 \/
    (y > 30 /\ not (large in -1..1)) \/
    (x = 1 /\ z = 1) \/
    (x = -1 /\ z = 1 - 2 * (y mod 2 != 0)) \/
    (x = 0 /\ y > 0 /\ z = 0) \/
    (not (x in -1..1) /\ y < 0 /\ z = 0)
  endif;

% Gecode's linear constraints throw on a float without bounds, such as the result
% of exp or ln. These bounds leave room to multiply several such variables.
predicate gecode_bound_floats(array[int] of var float: x) =
  forall (v in x where not gecode_are_bounded([v])) (v in -1.0e50..1.0e50);

test gecode_are_bounded(array[int] of var float: x) =
  forall (v in x) (
    if has_bounds(v) then not (lb(v) = -infinity \/ ub(v) = infinity) else false endif
  );

predicate float_lin_eq(array[int] of float: as, array[int] of var float: bs, float: c) =
  if gecode_are_bounded(bs) then
    gecode_float_lin_eq(as, bs, c)
  else
    gecode_bound_floats(bs) /\ gecode_float_lin_eq(as, bs, c) :: cptrace_avoids("float-range")
  endif;

predicate float_lin_eq_reif(array[int] of float: as, array[int] of var float: bs, float: c,
                            var bool: r) =
  if gecode_are_bounded(bs) then
    gecode_float_lin_eq_reif(as, bs, c, r)
  else
    gecode_bound_floats(bs) /\ gecode_float_lin_eq_reif(as, bs, c, r) :: cptrace_avoids("float-range")
  endif;

predicate float_lin_le(array[int] of float: as, array[int] of var float: bs, float: c) =
  if gecode_are_bounded(bs) then
    gecode_float_lin_le(as, bs, c)
  else
    gecode_bound_floats(bs) /\ gecode_float_lin_le(as, bs, c) :: cptrace_avoids("float-range")
  endif;

predicate float_lin_le_reif(array[int] of float: as, array[int] of var float: bs, float: c,
                            var bool: r) =
  if gecode_are_bounded(bs) then
    gecode_float_lin_le_reif(as, bs, c, r)
  else
    gecode_bound_floats(bs) /\ gecode_float_lin_le_reif(as, bs, c, r) :: cptrace_avoids("float-range")
  endif;

predicate float_lin_lt(array[int] of float: as, array[int] of var float: bs, float: c) =
  if gecode_are_bounded(bs) then
    gecode_float_lin_lt(as, bs, c)
  else
    gecode_bound_floats(bs) /\ gecode_float_lin_lt(as, bs, c) :: cptrace_avoids("float-range")
  endif;

predicate float_lin_lt_reif(array[int] of float: as, array[int] of var float: bs, float: c,
                            var bool: r) =
  if gecode_are_bounded(bs) then
    gecode_float_lin_lt_reif(as, bs, c, r)
  else
    gecode_bound_floats(bs) /\ gecode_float_lin_lt_reif(as, bs, c, r) :: cptrace_avoids("float-range")
  endif;

predicate float_ne_reif(var float: a, var float: b, var bool: r) =
  let { var bool: equal; } in float_eq_reif(a, b, equal) /\ bool_not(equal, r);

predicate float_lin_ne(array[int] of float: as, array[int] of var float: bs, float: c) =
  float_lin_ne_reif(as, bs, c, true);

% The sum gets a variable because MiniZinc turns a negated float_lin_eq back
% into float_lin_ne.
predicate float_lin_ne_reif(array[int] of float: as, array[int] of var float: bs, float: c,
                            var bool: r) =
  let { var float: total; } in
  float_lin_eq(array1d(as) ++ [-1.0], array1d(bs) ++ [total], 0.0) /\
  if is_fixed(r) /\ fix(r) then float_ne(total, c) else float_ne_reif(total, c, r) endif;

predicate float_in_reif(var float: a, float: b, float: c, var bool: r) =
  r <-> (b <= a /\ a <= c);

predicate array_float_element(var int: b, array[int] of float: as, var float: c) =
  b in index_set(as) /\ forall (i in index_set(as)) (b = i -> c = as[i]);

predicate array_var_float_element(var int: b, array[int] of var float: as, var float: c) =
  b in index_set(as) /\ forall (i in index_set(as)) (b = i -> c = as[i]);

% x to a natural power, by repeated squaring.
function var float: gecode_float_power(var float: x, int: n) =
  if n = 0 then
    1.0
  elseif n = 1 then
    x
  elseif n mod 2 = 1 then
    x * gecode_float_power(x, n - 1)
  else
    let { var float: root = gecode_float_power(x, n div 2); } in root * root
  endif;

predicate float_pow(var float: x, var float: y, var float: z) =
  if is_fixed(y) /\ fix(y) = floor(fix(y)) then
    let { int: n = floor(fix(y)); } in
    if n >= 0 then z = gecode_float_power(x, n) else z * gecode_float_power(x, -n) = 1.0 endif
  elseif is_fixed(y) /\ fix(y) = 0.5 then
    float_sqrt(x, z)
  elseif has_bounds(x) /\ lb(x) > 0.0 then
    z = exp(y * ln(x))
  else
    % The logarithm needs a positive argument, so zero and the sign are apart.
    let {
      var bool: zero = (x = 0.0);
      var bool: negative = (x < 0.0);
      var int: whole;
      var float: size = exp(y * ln(abs(x) + zero));
    } in
    (negative -> y = whole) /\ (not negative -> whole = 0) /\ (zero -> y >= 0.0) /\
    z = size * (1 - 2 * (whole mod 2 != 0) - (zero /\ y > 0.0))
  endif;

% MiniZinc's sqrt rounds the bounds of its result, which can exclude the extremes.
function var float: gecode_root(var float: x) :: promise_total =
  let { var float: root; constraint float_sqrt(x, root); } in root;

predicate float_sinh(var float: a, var float: b) = 2.0 * b = exp(a) - exp(-a);
predicate float_cosh(var float: a, var float: b) = 2.0 * b = exp(a) + exp(-a);
predicate float_tanh(var float: a, var float: b) = b = 1.0 - 2.0 / (exp(2.0 * a) + 1.0);
predicate float_asinh(var float: a, var float: b) = b = ln(a + gecode_root(a * a + 1.0));
predicate float_acosh(var float: a, var float: b) =
  a >= 1.0 /\ b = ln(a + gecode_root(a * a - 1.0));
predicate float_atanh(var float: a, var float: b) = 2.0 * b = ln(1.0 + a) - ln(1.0 - a);
