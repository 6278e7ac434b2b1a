% Right result: x = y = 50000, or no verdict and a word on Gecode's range.
var int: x; var int: y;
constraint x >= 50000;
constraint y >= x;
solve minimize x * y;
