% Ten exams in one hall. The last five need a slot in the first five, when their examiner is here.
include "globals.mzn";
array[1..10] of var 1..10: slot;
constraint :: "examiner" forall (e in 6..10) (slot[e] <= 5);
constraint :: "one hall" forall (a, b in 1..10 where a < b) (slot[a] != slot[b]);
solve :: int_search(slot, input_order, indomain_min) satisfy;
