% Right result: satisfiable (width = depth = 50000), as --solver reference finds; or an error that
% the product passes Gecode's range, with that option as the advice.
var int: width;
var int: depth;
constraint width >= 50000;
constraint depth = width;
constraint width * depth >= 7 * width;
