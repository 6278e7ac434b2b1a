% The Schur number S(3) is 13, so 14 balls do not go in three sum-free boxes.
include "value_precede_chain.mzn";
bool: mended;
enum Box = {Red, Green, Blue};
array[1..14] of var Box: box; % blamed
constraint forall (a in 1..14, b in a..14 - a) (box[a] != box[b] \/ box[a] != box[a + b]);
constraint if mended then value_precede_chain([Red, Green, Blue], box) else true endif;
solve :: int_search(box, first_fail, indomain_max) satisfy;
