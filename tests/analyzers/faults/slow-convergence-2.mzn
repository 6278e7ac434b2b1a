% A ring of stages, each above the larger of two before it.
bool: mended;
array[0..3] of var 0..if mended then 100 else 50000 endif: level;
constraint forall (i in 0..3) (level[i] > max(level[(i + 1) mod 4], level[(i + 2) mod 4])); % blamed
solve satisfy;
