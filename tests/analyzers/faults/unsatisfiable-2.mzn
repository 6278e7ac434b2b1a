% Three queens.
include "alldifferent.mzn";
bool: mended;
int: n = if mended then 4 else 3 endif;
array[1..n] of var 1..n: q;
constraint forall (d in -1..1) (alldifferent([q[i] + d * i | i in 1..n]));
