% Search annotations that Gecode 6.2 knows beyond MiniZinc's standard ones.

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
