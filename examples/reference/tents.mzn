% Each tree has a tent beside it. No two tents touch, and some rows and columns have a count.
int: size = 5;
array[1..5, 1..2] of int: tree = [| 1, 2 | 2, 5 | 3, 3 | 5, 1 | 5, 5 |];
array[1..size] of opt int: in_row = [0, <>, <>, 3, <>];
array[1..size] of opt int: in_column = [1, 1, <>, <>, 1];

set of int: Tree = index_set_1of2(tree);
enum Side = {n, w, s, e};
array[Side] of int: down = [-1, 0, 1, 0];
array[Side] of int: right = [0, -1, 0, 1];

array[Tree] of var Side: side;
array[Tree] of var 1..size: row;
array[Tree] of var 1..size: column;

constraint forall (t in Tree) (
  row[t] = tree[t, 1] + down[side[t]] /\ column[t] = tree[t, 2] + right[side[t]]
);
constraint forall (t, u in Tree) (row[t] != tree[u, 1] \/ column[t] != tree[u, 2]);
constraint forall (t, u in Tree where t < u) (
  abs(row[t] - row[u]) > 1 \/ abs(column[t] - column[u]) > 1
);
constraint forall (i in 1..size where occurs(in_row[i])) (count(row, i) = deopt(in_row[i]));
constraint forall (i in 1..size where occurs(in_column[i])) (count(column, i) = deopt(in_column[i]));

solve :: int_search(side, input_order, indomain_min) satisfy;
output ["\(side)\n"];
