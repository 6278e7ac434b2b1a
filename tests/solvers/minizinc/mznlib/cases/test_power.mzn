% variants: 4
% native: gecode_int_pow
% native 2: gecode_int_pow

int: variant;
bool: reference;
var -3..3: x;
var -2..3: y;
var -30..30: z;

constraint
  if variant = 1 then
    if reference then
      z = x * x * x
    else
      z = pow(x, 3)
    endif
  elseif variant = 2 then
    if reference then
      exists (a in -3..3, e in -2..3 where a != 0 \/ e >= 0) (
        x = a /\ y = e /\ z = if e >= 0 then pow(a, e) else 1 div pow(a, -e) endif
      )
    else
      z = pow(x, y)
    endif
  elseif variant = 3 then
    % Exponents for which most bases overflow.
    if reference then
      x in -1..1 /\ y > 0 /\ z = if y = 2 then x * x else x endif
    else
      int_pow(x, 11 * y, z) /\ y > 0
    endif
  else
    if reference then
      x != 0 /\ z = 1 div (x * x * x)
    else
      z = pow(x, -3)
    endif
  endif;
