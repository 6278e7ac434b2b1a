% A Golomb ruler that restates its order for every triple, with slack.
include "alldifferent.mzn";
bool: mended;
array[1..8] of var 0..64: mark;
constraint mark[1] = 0 /\ forall (i in 2..8) (mark[i - 1] < mark[i]);
constraint alldifferent([mark[j] - mark[i] | i, j in 1..8 where i < j]);
constraint forall (i, j, k in 2..8, w in 2..30 where i < j /\ j < k /\ not mended) (w * mark[i] + mark[j] <= (w + 2) * mark[k]); % blamed
solve :: int_search(mark, input_order, indomain_min) minimize mark[8];
