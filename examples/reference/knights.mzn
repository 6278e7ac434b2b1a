% A knight always tells the truth, a knave always lies, and a normal person may do either.
include "alldifferent.mzn";

enum Kind = {knight, knave, normal};
var Kind: a;
var Kind: b;
var Kind: c;

predicate says(var Kind: speaker, var bool: claim) =
  (speaker = knight -> claim) /\ (speaker = knave -> not claim);

constraint says(a, a = normal);
constraint says(b, a = normal);
constraint says(c, c != normal);
constraint alldifferent([a, b, c]);

output ["\(a), \(b), \(c)\n"];
