% Split the players into teams in each round, so that no two are together twice.
include "partition_set.mzn";

int: rounds = 4;
int: teams = 4;
int: size = 3;
set of int: Player = 1..teams * size;

array[1..rounds, 1..teams] of var set of Player: team;

constraint :: "team size"
  forall (t in team) (card(t) = size);

constraint :: "everyone plays once a round"
  forall (r in 1..rounds) (partition_set(team[r, ..], Player));

constraint :: "no pair meets twice"
  forall (r, s in 1..rounds where r < s, t, u in 1..teams) (
    card(team[r, t] intersect team[s, u]) <= 1
  );

solve :: set_search(array1d(team), input_order, indomain_min) satisfy;

output ["round \(r): \(team[r, ..])\n" | r in 1..rounds];
