% Items that do not fit in four equal bins.
include "seq_precede_chain.mzn";
bool: mended;
array[int] of int: size = [7, 7, 6, 6, 6, 5, 5, 5, 5];
array[index_set(size)] of var 1..4: bin; % blamed
constraint forall (b in 1..4) (sum (i in index_set(size)) (size[i] * (bin[i] = b)) <= 13);
constraint if mended then seq_precede_chain(bin) else true endif;
solve :: int_search(bin, input_order, indomain_min) satisfy;
