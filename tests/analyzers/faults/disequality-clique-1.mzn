% Eight exams and seven slots, with the pairs stated through a predicate.
include "alldifferent.mzn";
bool: mended;
array[1..8] of var 1..7: slot;
predicate apart(var int: a, var int: b) = not (a = b);
constraint forall (i in 2..8, j in 1..i - 1) (apart(slot[i], slot[j])); % blamed
constraint if mended then alldifferent(slot) :: domain else true endif;
solve :: int_search(slot, first_fail, indomain_max) satisfy;
