% variants: 7

int: variant;
bool: reference;
var 1..3: i;
var -200..200: tenths;

% The reference computes with parameters. Results are compared in tenths, with the
% steps placed away from round values.
predicate near(var float: v) = tenths <= 10.0 * v + 0.37 /\ 10.0 * v - 0.63 <= tenths;
predicate one_of(array[int] of float: v) = tenths = [floor(10.0 * w + 0.37) | w in v][i];

constraint
  if variant = 1 then
    if reference then
      one_of([sinh(k / 2) + cosh(k / 4) + tanh(k - 2.0) | k in 1..3])
    else
      near(sinh(i / 2) + cosh(i / 4) + tanh(i - 2.0))
    endif
  elseif variant = 2 then
    if reference then
      one_of([asinh(k - 2.0) + acosh(k + 0.5) + atanh(k / 4) | k in 1..3])
    else
      near(asinh(i - 2.0) + acosh(i + 0.5) + atanh(i / 4))
    endif
  elseif variant = 3 then
    if reference then
      one_of([pow(k - 2.5, 3.0) + pow(k + 0.5, -2.0) + pow(k + 0.5, 0.5) | k in 1..3])
    else
      near(pow(i - 2.5, 3.0) + pow(i + 0.5, -2.0) + pow(i + 0.5, 0.5))
    endif
  elseif variant = 4 then
    if reference then
      one_of([pow(k + 0.5, k / 2) | k in 1..3])
    else
      near(pow(i + 0.5, i / 2))
    endif
  elseif variant = 5 then
    % A negative base and a base of 0.
    if reference then
      one_of([-2.0, 0.0, 8.0])
    else
      near(pow(2.0 * i - 4.0, int2float(i)))
    endif
  elseif variant = 6 then
    if reference then
      one_of([1.0, -0.25, 2.75])
    else
      near([0.5, -1.25, 2.0][i] + [i / 2, 1.0, i / 4][i])
    endif
  else
    if reference then
      one_of([2.0, 1.75, 1.0])
    else
      near(max([i / 2, 1.25, 2.5 - i]) + min([i / 2, 1.25, 2.5 - i]))
    endif
  endif;
