% The closed cylindrical tank that holds 20 cubic metres with the least steel.
% Lengths are in metres.

float: pi = 3.141592653589793;

% Plates are cut to whole decimetres, which also keeps the search short.
var 5..30: radius_dm;
var 5..60: height_dm;

var 0.5..3.0: radius = 0.1 * radius_dm;
var 0.5..6.0: height = 0.1 * height_dm;
var 0.0..30.0: base = pi * radius * radius;
var 0.0..200.0: steel;

constraint :: "volume" base * height >= 20.0;
constraint :: "surface" steel = 2.0 * base + 2.0 * pi * radius * height;
constraint :: "does not tip over" height <= 3.0 * radius;

solve :: int_search([radius_dm, height_dm], input_order, indomain_split) minimize steel;

output ["radius = ", show_float(0, 1, radius), " m\n",
        "height = ", show_float(0, 1, height), " m\n",
        "steel = ", show_float(0, 2, steel), " m2\n"];
