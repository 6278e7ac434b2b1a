include "gecode_natives.mzn";

% A negative exponent means 1 div x^-y, which is 0 unless x is 1 or -1.
predicate int_pow_fixed(var int: x, int: y, var int: z) =
  if y >= 0 then
    gecode_int_pow(x, y, z)
  else
    x != 0 /\ z = (x = 1) + (if y mod 2 = 0 then 1 else -1 endif) * (x = -1)
  endif;
