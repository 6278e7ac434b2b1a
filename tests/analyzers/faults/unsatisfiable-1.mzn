% MiniZinc sees this one while compiling.
bool: mended;
var 1..9: x;
constraint x > 6;
constraint mended \/ x < 4;
