% The example of Castro, Monfroy and Ringeissen. Record it with --strategy front.
var 7..8: a;
var 1..9: b;
var 2..7: c;
constraint a <= b;
constraint b <= c;
