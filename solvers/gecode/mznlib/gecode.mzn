% The annotations and constraints that Gecode has beyond MiniZinc's standard ones.
include "fzn_sliding_among_bool.mzn";
include "fzn_sliding_among_int.mzn";
include "gecode_natives.mzn";

% Choose the variable with the smallest accumulated failure count (AFC).
annotation afc_min;
% Choose the variable with the largest AFC.
annotation afc_max;
% Choose the variable with the smallest AFC per value in its domain.
annotation afc_size_min;
% Choose the variable with the largest AFC per value in its domain.
annotation afc_size_max;
% Choose the variable with the smallest action (how often it was pruned).
annotation action_min;
% Choose the variable with the largest action.
annotation action_max;
% Choose the variable with the smallest action per value in its domain.
annotation action_size_min;
% Choose the variable with the largest action per value in its domain.
annotation action_size_max;
% Choose a variable at random.
annotation random;

% How to branch on the variables that no other search annotation names.
annotation int_default_search(ann: variable_choice, ann: value_choice);
annotation bool_default_search(ann: variable_choice, ann: value_choice);
annotation set_default_search(ann: variable_choice, ann: value_choice);
annotation float_default_search(ann: variable_choice, ann: value_choice);

% Give each variable one value and try no other on backtracking.
annotation int_assign(array[int] of var int: x, ann: value_choice);

% Large neighbourhood search from a known solution: each restart keeps about
% `percentage` percent of x. The form without `initial` is standard MiniZinc.
annotation relax_and_reconstruct(array[int] of var int: x, int: percentage,
                                 array[int] of int: initial);

% Each window of `width` elements has from `low` to `up` that are among the values.
predicate among_seq(array[int] of var int: x, set of int: values, int: width, int: low, int: up) =
  fzn_sliding_among_int(low, up, width, x, values);
predicate among_seq(array[int] of var bool: x, bool: value, int: width, int: low, int: up) =
  fzn_sliding_among_bool(low, up, width, x, value);

% `next` is a circuit, and `total` is the sum of its arcs in the row-major matrix
% `costs`. The second form also gives the cost of the arc that leaves each node.
predicate circuit_cost(array[int] of int: costs, array[int] of var int: next, var int: total) =
  gecode_circuit_cost(array1d(costs), [v - min(index_set(next)) | v in next], total);
predicate circuit_cost_array(array[int] of int: costs, array[int] of var int: next,
                             array[int] of var int: each, var int: total) =
  gecode_circuit_cost_array(array1d(costs), [v - min(index_set(next)) | v in next],
                            array1d(each), total);

% `result` is the intersection, or the disjoint union, of the sets that `chosen`
% indexes from 1. The intersection of no sets is `universe`.
predicate gecode_array_set_element_intersect(var set of int: chosen,
                                             array[int] of var set of int: x,
                                             var set of int: result);
predicate gecode_array_set_element_intersect_in(var set of int: chosen,
                                                array[int] of var set of int: x,
                                                var set of int: result, set of int: universe);
predicate gecode_array_set_element_partition(var set of int: chosen,
                                             array[int] of var set of int: x,
                                             var set of int: result);
