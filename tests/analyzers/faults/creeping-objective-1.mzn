% The search starts from the worst value of what it maximises.
bool: mended;
var 0..3000: x; var 0..3000: y;
constraint 2 * x + 3 * y <= 6000;
solve :: int_search([y, x], input_order, if mended then indomain_max else indomain_min endif)
  maximize x + 2 * y;
