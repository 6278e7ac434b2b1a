% Two tasks that are each to end before the other starts, if the search picks that order.
bool: mended;
var 0..200000: a; var 0..200000: b; var bool: first; var bool: second;
constraint first -> a + 2 <= b; % blamed
constraint second -> b + 3 <= a; % blamed
constraint mended -> not (first /\ second);
solve :: seq_search([bool_search([first, second], input_order, indomain_max),
                     int_search([a, b], input_order, indomain_min)]) satisfy;
