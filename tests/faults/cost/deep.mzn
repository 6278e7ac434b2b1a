% A tree 9,000 nodes deep, which takes over 10 GB with a copy at every node.
int:n=9000;array[1..n] of var 0..2:x;constraint forall(i in 1..n-1)(x[i]!=x[i+1]);solve::int_search(x,input_order,indomain_min) satisfy;
