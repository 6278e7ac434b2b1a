% A week of shifts for five nurses that grants as many requests for a day off as it can.
include "global_cardinality.mzn";
include "regular.mzn";

enum Nurse = {Ada, Ben, Cleo, Dev, Eva};
enum Day = {Mon, Tue, Wed, Thu, Fri, Sat, Sun};
enum Shift = {Early, Late, Night, Off};

array[Nurse] of set of Day: wants_off = [{Sat, Sun}, {Mon, Sat}, {Wed, Sun}, {Fri, Sat}, {Sun}];

array[Nurse, Day] of var Shift: roster;

constraint :: "every shift is staffed"
  forall (d in Day) (
    global_cardinality(roster[.., d], [Early, Late, Night], [1, 1, 1], [2, 2, 1])
  );

constraint :: "five shifts each"
  forall (n in Nurse) (count(roster[n, ..], Off) = 2);

% State 1 is rested, 2 follows a late shift, 3 one night and 4 two nights.
% A 0 forbids the shift.
array[1..4, 1..4] of int: rest = [|
  % Early, Late, Night, Off
  1, 2, 3, 1 |
  0, 2, 3, 1 |
  0, 0, 4, 1 |
  0, 0, 0, 1
|];

constraint :: "rest between shifts"
  forall (n in Nurse) (regular(roster[n, ..], 4, 4, rest, 1, 1..4));

constraint :: "at most two nights each"
  forall (n in Nurse) (count(roster[n, ..], Night) <= 2);

var int: granted = sum (n in Nurse, d in wants_off[n]) (roster[n, d] = Off);

solve :: int_search(array1d(roster), dom_w_deg, indomain_max) maximize granted;

output ["\(n): \(roster[n, ..])\n" | n in Nurse] ++ ["granted = \(granted)\n"];
