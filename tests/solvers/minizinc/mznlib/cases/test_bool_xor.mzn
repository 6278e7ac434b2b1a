bool: reference;
var bool: a;
var bool: b;

constraint
  if reference then
    a != b
  else
    bool_xor(a, b)
  endif;
