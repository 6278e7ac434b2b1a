% An array of starts with no horizon.
bool: mended;
array[1..3] of var int: start; % blamed
constraint forall (i in 1..3) (start[i] >= 0 /\ (mended -> start[i] <= 20));
constraint forall (i, j in 1..3 where i < j) (start[i] + 4 <= start[j] \/ start[j] + 4 <= start[i]);
solve satisfy;
