% The constraints in Gecode's FlatZinc registry that this library posts.
%
% Gecode registers each constraint both as NAME and as gecode_NAME. The prefix
% keeps these clear of MiniZinc's own predicates. None of them checks its
% arguments: the fzn_*.mzn files establish the conditions noted here.

% Marks what this library posts differently from MiniZinc's own library for
% Gecode. The reasons are listed in solvers/minizinc/departures.cpp.
annotation cptrace_avoids(string: reason);

% Integers and Booleans

% exponent >= 0.
predicate gecode_int_pow(var int: x, int: exponent, var int: power);

predicate gecode_all_different_int(array[int] of var int: x);
predicate gecode_all_equal_int(array[int] of var int: x);
predicate gecode_member_int(array[int] of var int: x, var int: y);
predicate gecode_member_int_reif(array[int] of var int: x, var int: y, var bool: holds);
predicate gecode_member_bool(array[int] of var bool: x, var bool: y);
predicate gecode_member_bool_reif(array[int] of var bool: x, var bool: y, var bool: holds);

% These came after Gecode 6.2, for which cptrace posts them itself. A matrix is
% in row-major order.
predicate gecode_int_element(var int: i, int: first, array[int] of var int: x, var int: y);
predicate gecode_bool_element(var int: i, int: first, array[int] of var bool: x, var bool: y);
predicate gecode_int_element2d(var int: i, var int: j, array[int] of var int: x,
                               set of int: rows, set of int: columns, var int: y);
predicate gecode_bool_element2d(var int: i, var int: j, array[int] of var bool: x,
                                set of int: rows, set of int: columns, var bool: y);

% Order

predicate gecode_increasing_int(array[int] of var int: x);
predicate gecode_increasing_bool(array[int] of var bool: x);
predicate gecode_decreasing_int(array[int] of var int: x);
predicate gecode_decreasing_bool(array[int] of var bool: x);
predicate gecode_array_int_lt(array[int] of var int: x, array[int] of var int: y);
predicate gecode_array_int_lq(array[int] of var int: x, array[int] of var int: y);
predicate gecode_array_bool_lt(array[int] of var bool: x, array[int] of var bool: y);
predicate gecode_array_bool_lq(array[int] of var bool: x, array[int] of var bool: y);
predicate gecode_sort(array[int] of var int: x, array[int] of var int: sorted);
% earlier != later.
predicate gecode_precede(array[int] of var int: x, int: earlier, int: later);
predicate gecode_precede_set(array[int] of var set of int: x, int: earlier, int: later);
% x is not empty, and first >= 0 is the index of its first element.
predicate gecode_maximum_arg_int_offset(array[int] of var int: x, int: first, var int: i);
predicate gecode_minimum_arg_int_offset(array[int] of var int: x, int: first, var int: i);
predicate gecode_maximum_arg_bool_offset(array[int] of var bool: x, int: first, var int: i);
predicate gecode_minimum_arg_bool_offset(array[int] of var bool: x, int: first, var int: i);

% Counting

predicate gecode_among(var int: n, array[int] of var int: x, set of int: values);
% 1 <= width <= length(x) and 0 <= low <= up <= width.
predicate gecode_among_seq_int(array[int] of var int: x, set of int: values,
                               int: width, int: low, int: up);
predicate gecode_among_seq_bool(array[int] of var bool: x, bool: value,
                                int: width, int: low, int: up);
predicate gecode_at_least_int(int: n, array[int] of var int: x, int: value);
predicate gecode_at_most_int(int: n, array[int] of var int: x, int: value);
predicate gecode_count(array[int] of var int: x, var int: value, var int: n);
predicate gecode_count_reif(array[int] of var int: x, var int: value, var int: n,
                            var bool: holds);
predicate gecode_count_imp(array[int] of var int: x, var int: value, var int: n,
                           var bool: holds);
predicate gecode_nvalue(var int: n, array[int] of var int: x);
% No value occurs twice in cover. The form that is not closed makes a counter
% for every other value in the domains of x.
predicate gecode_global_cardinality(array[int] of var int: x, array[int] of int: cover,
                                    array[int] of var int: counts);
predicate gecode_global_cardinality_closed(array[int] of var int: x, array[int] of int: cover,
                                           array[int] of var int: counts);
predicate gecode_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
                                           array[int] of int: low, array[int] of int: up);
predicate gecode_global_cardinality_low_up_closed(array[int] of var int: x,
                                                  array[int] of int: cover,
                                                  array[int] of int: low, array[int] of int: up);

% Tables and automata, with their matrices in row-major order

predicate gecode_table_int(array[int] of var int: x, array[int] of int: rows);
predicate gecode_table_int_reif(array[int] of var int: x, array[int] of int: rows,
                                var bool: holds);
predicate gecode_table_bool(array[int] of var bool: x, array[int] of bool: rows);
predicate gecode_table_bool_reif(array[int] of var bool: x, array[int] of bool: rows,
                                 var bool: holds);
predicate gecode_table_int_imp(array[int] of var int: x, array[int] of int: rows,
                               var bool: holds);
predicate gecode_table_bool_imp(array[int] of var bool: x, array[int] of bool: rows,
                                var bool: holds);
predicate gecode_regular(array[int] of var int: x, int: states, int: symbols,
                         array[int] of int: next, int: start, set of int: accepting);

% Permutations. The values of each array count from its offset, which is >= 0.

predicate gecode_circuit(int: offset, array[int] of var int: next);
% These two count from 0.
predicate gecode_circuit_cost(array[int] of int: costs, array[int] of var int: next,
                              var int: total);
predicate gecode_circuit_cost_array(array[int] of int: costs, array[int] of var int: next,
                                    array[int] of var int: each, var int: total);
predicate gecode_inverse_offsets(array[int] of var int: f, int: f_offset,
                                 array[int] of var int: g, int: g_offset);

% Scheduling and packing. Durations are positive, sizes are not negative, and
% every end fits in Gecode's integers.

predicate gecode_schedule_unary(array[int] of var int: start, array[int] of int: duration);
predicate gecode_schedule_unary_optional(array[int] of var int: start,
                                         array[int] of int: duration,
                                         array[int] of var bool: present);
predicate gecode_cumulatives(array[int] of var int: start, array[int] of var int: duration,
                             array[int] of var int: usage, var int: capacity);
% Machines count from 0. It came after Gecode 6.2, for which cptrace posts it itself.
predicate gecode_cumulatives(array[int] of var int: start, array[int] of var int: duration,
                             array[int] of var int: usage, array[int] of var int: machine,
                             array[int] of int: limit, bool: at_most);
% No usage exceeds the capacity.
predicate gecode_schedule_cumulative_optional(array[int] of var int: start,
                                              array[int] of int: duration,
                                              array[int] of int: usage,
                                              array[int] of var bool: present, int: capacity);
predicate gecode_nooverlap(array[int] of var int: x, array[int] of var int: width,
                           array[int] of var int: y, array[int] of var int: height);
predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                                  array[int] of int: weight, int: first_bin);

% Sets. Each *first argument is the first index of an array, and is >= 0.

predicate gecode_disjoint(var set of int: x, var set of int: y);
% `all` is the union of the sets that `chosen` indexes, from 1.
predicate gecode_array_set_element_union(var set of int: chosen, array[int] of var set of int: x,
                                         var set of int: all);
predicate gecode_array_set_partition(array[int] of var set of int: x, var set of int: all);
% y_first >= 1.
predicate gecode_int_set_channel(array[int] of var int: x, int: x_first,
                                 array[int] of var set of int: y, int: y_first);
predicate gecode_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g,
                             int: f_first, int: g_first);
predicate gecode_link_set_to_booleans(var set of int: s, array[int] of var bool: b, int: first);
predicate gecode_range(array[int] of var int: x, int: first, var set of int: indices,
                       var set of int: image);
% The elements are distinct and include all that s can hold.
predicate gecode_set_weights(array[int] of int: elements, array[int] of int: weights,
                             var set of int: s, var int: total);

% Floats. Every variable has bounds.

predicate gecode_float_lin_eq(array[int] of float: a, array[int] of var float: x, float: c);
predicate gecode_float_lin_eq_reif(array[int] of float: a, array[int] of var float: x, float: c,
                                   var bool: holds);
predicate gecode_float_lin_le(array[int] of float: a, array[int] of var float: x, float: c);
predicate gecode_float_lin_le_reif(array[int] of float: a, array[int] of var float: x, float: c,
                                   var bool: holds);
predicate gecode_float_lin_lt(array[int] of float: a, array[int] of var float: x, float: c);
predicate gecode_float_lin_lt_reif(array[int] of float: a, array[int] of var float: x, float: c,
                                   var bool: holds);
