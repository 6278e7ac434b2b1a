% Right result: satisfiable (rain = false, calm = true), as Chuffed and --solver reference find: a
% doubled count is never 1.
var bool: rain;
var bool: calm;
var 0..3: boats;
constraint calm <-> (2 * bool2int(rain) != 1);
constraint calm \/ boats * boats = 2;
constraint rain -> boats * boats = 3;
solve :: bool_search([rain], input_order, indomain_min) satisfy;
