% Every way to fill a resource with seven tasks. Run it with -a, and with -D reduce=true or false.
include "disjunctive.mzn";
include "reference.mzn";

bool: reduce;
array[1..7] of int: duration = [3, 6, 10, 2, 3, 2, 4];
array[1..7] of var 0..sum(duration): start;

constraint forall (i in 1..7) (start[i] + duration[i] <= sum(duration));
constraint disjunctive(start, duration) :: value_propagation;

solve :: if reduce then reduce_to_the_opt(start, duration)
         else int_search(start, input_order, indomain) endif
      satisfy;
