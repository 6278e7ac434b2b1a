% A slack that nothing bounds from below.
bool: mended;
var 1..6: side;
var int: slack; % blamed
constraint slack + side <= 10;
constraint mended -> slack >= 0;
solve :: int_search([side, slack], input_order, indomain_min) satisfy;
