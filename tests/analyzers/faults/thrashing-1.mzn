% The first switch dooms the parity puzzle, which the search reaches only after nine others.
bool: mended;
array[1..10] of var bool: switch; array[1..3] of var bool: bit;
constraint sum(switch) <= 9;
constraint (bit[1] xor bit[2]) /\ (bit[2] xor bit[3]) /\ (switch[1] \/ (bit[1] xor bit[3])); % blamed
solve :: bool_search(if mended then bit ++ switch else switch ++ bit endif, input_order, indomain_min)
  satisfy;
