% Job shop: each job visits every machine in its own order, and a machine works on
% one job at a time. Finish all the jobs as early as possible.
include "disjunctive.mzn";

set of int: Job = 1..7;
set of int: Step = 1..6;
set of int: Machine = 1..6;

% The machine that each step of each job needs, and for how long.
array[Job, Step] of Machine: machine = [|
   4,  1,  2,  6,  3,  5 |
   3,  1,  6,  4,  2,  5 |
   5,  1,  2,  3,  4,  6 |
   5,  3,  4,  6,  1,  2 |
   5,  6,  3,  2,  4,  1 |
   6,  2,  4,  1,  3,  5 |
   5,  1,  2,  3,  6,  4
|];
array[Job, Step] of int: duration = [|
   4,  9, 15, 19, 16, 15 |
  17, 18, 17, 16,  3, 17 |
  11,  7,  3, 15, 14, 16 |
   2, 17,  9, 15, 13,  4 |
   6,  5,  4,  9,  7,  6 |
   9,  6, 13,  8,  7, 19 |
  18, 16, 13, 11, 13, 17
|];

int: horizon = sum(duration);
array[Job, Step] of var 0..horizon: start;
var 0..horizon: makespan;

constraint :: "steps in order"
  forall (j in Job, s in Step where s < max(Step)) (
    start[j, s] + duration[j, s] <= start[j, s + 1]
  );

constraint :: "one job per machine"
  forall (m in Machine) (
    disjunctive([start[j, s] | j in Job, s in Step where machine[j, s] = m],
                [duration[j, s] | j in Job, s in Step where machine[j, s] = m])
  );

constraint :: "all jobs finish"
  forall (j in Job) (
    start[j, max(Step)] + duration[j, max(Step)] <= makespan
  );

solve :: int_search(array1d(start) ++ [makespan], smallest, indomain_min) minimize makespan;

output ["makespan = \(makespan)\n"];
