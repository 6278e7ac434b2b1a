% variants: 3
int: variant;
array[-1..1] of var 0..2: x;
array[0..1, 100..101] of var bool: m;
var -2..2: i;
var 99..102: j;
var 0..2: y;

constraint
  if variant = 1 then
    x[i] = y /\ array1d(100..102, [2, y, 0])[j] = x[0] /\ forall (m)
  elseif variant = 2 then
    m[i, j] != [true, false][y] /\ forall (v in x) (v = y)
  else
    array2d(0..1, 100..101, [2, 0, y, 1])[i, j] = y /\ forall (m) /\ x[i] = 1
  endif;
