% The day of an outing, with a rating for each day from each person.
include "soft_constraints.mzn";
enum Day = {Fri, Sat, Sun};
var Day: day;

constraint rated(day, [0.6, 1.0, 0.9]);
constraint :: "Ann" wish(day, [1.0, 0.7, 0.3]);
constraint :: "Bob" wish(day, [0.2, 0.4, 1.0]);
