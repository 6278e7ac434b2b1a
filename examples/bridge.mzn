% Build a two-span bridge in as few days as possible. It rests on a west
% abutment, a pier and an east abutment, and there is one of each resource.
include "disjunctive.mzn";

enum Resource = {Excavator, PileDriver, Carpenters, Mixer, Masons, Crane, Paver};
enum Task = {
  DigWest, DigPier, DigEast, DrivePiles,
  FormWest, FormPier, FormEast,
  PourWest, PourPier, PourEast,
  BuildWest, BuildPier, BuildEast,
  SpanWest, SpanEast, FillWest, FillEast, Pave
};

array[Task] of int: days = [
  4, 3, 5, 9,
  6, 4, 7,
  2, 1, 2,
  9, 6, 11,
  7, 8, 5, 6, 4
];
array[Task] of Resource: needs = [
  Excavator, Excavator, Excavator, PileDriver,
  Carpenters, Carpenters, Carpenters,
  Mixer, Mixer, Mixer,
  Masons, Masons, Masons,
  Crane, Crane, Excavator, Excavator, Paver
];

% In each row, the first task must end before the second starts.
array[int, 1..2] of Task: before = [|
  DigWest, FormWest | FormWest, PourWest | PourWest, BuildWest |
  DigPier, DrivePiles | DrivePiles, FormPier | FormPier, PourPier | PourPier, BuildPier |
  DigEast, FormEast | FormEast, PourEast | PourEast, BuildEast |
  BuildWest, SpanWest | BuildPier, SpanWest | BuildPier, SpanEast | BuildEast, SpanEast |
  BuildWest, FillWest | BuildEast, FillEast |
  SpanWest, Pave | SpanEast, Pave | FillWest, Pave | FillEast, Pave
|];

array[Task] of var 0..sum(days): start;
var int: finish = start[Pave] + days[Pave];

constraint :: "order of work"
  forall (k in index_set_1of2(before)) (
    start[before[k, 1]] + days[before[k, 1]] <= start[before[k, 2]]
  );

constraint :: "one task per resource"
  forall (r in Resource) (
    disjunctive([start[t] | t in Task where needs[t] = r],
                [days[t] | t in Task where needs[t] = r])
  );

constraint :: "concrete cures for three days"
  start[PourWest] + days[PourWest] + 3 <= start[BuildWest] /\
  start[PourPier] + days[PourPier] + 3 <= start[BuildPier] /\
  start[PourEast] + days[PourEast] + 3 <= start[BuildEast];

constraint :: "beams arrive on day 30"
  start[SpanWest] >= 30 /\ start[SpanEast] >= 30;

solve :: int_search(start, smallest, indomain_min) minimize finish;

output ["\(t): day \(start[t])\n" | t in Task] ++ ["finish = \(finish)\n"];
