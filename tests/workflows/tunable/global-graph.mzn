% A graph with a clique of 11 nodes has no colouring with 10 colours.
array[int] of int: from = [i | i in 1..11, j in i + 1..11];
array[int] of int: to = [j | i in 1..11, j in i + 1..11];
array[1..11] of var 1..10: colour;
constraint forall (e in index_set(from)) (colour[from[e]] != colour[to[e]]);
solve :: int_search(colour, input_order, indomain_min) satisfy;
