% A chain of n residues on the face-centred cubic lattice, after Dal Palù, Dovier and Fogolari.
include "alldifferent.mzn";
include "table.mzn";

int: n;
% This residue is in the centre, and the next is at (1, 1, 0) from it.
int: anchor;
% Three ways to say that residues which are not neighbours in the chain keep their distance.
enum Spacing = {Squares, Halves, Cases};
Spacing: spacing;

set of int: Axis = 1..3;
set of int: Direction = 1..12;
array[Direction, Axis] of int: vector =
  [| 1, 1, 0 | 1, -1, 0 | 1, 0, 1 | 1, 0, -1 | 0, 1, 1 | 0, 1, -1
   | -1, -1, 0 | -1, 1, 0 | -1, 0, -1 | -1, 0, 1 | 0, -1, -1 | 0, -1, 1 |];

function int: dot(int: u, int: v) = sum (a in Axis) (vector[u, a] * vector[v, a]);
function int: determinant(int: u, int: v, int: w) = sum (a in Axis) (
  let { int: b = a mod 3 + 1; int: c = b mod 3 + 1 } in
  vector[u, a] * (vector[v, b] * vector[w, c] - vector[v, c] * vector[w, b]));

% By 90 or 120 degrees.
test bends(int: u, int: v) = dot(u, v) in 0..1;

% How three steps twist about the middle one: 0 is flat and turns back, 3 is flat and goes on, 1 and
% 2 twist to the left, and 4 and 5 to the right. The paper's own table of codes was not available.
function int: torsion_code(int: u, int: v, int: w) =
  let { int: sine = determinant(u, v, w); int: cosine = dot(u, v) * dot(v, w) - 2 * dot(u, w) } in
  if sine = 0 then if cosine > 0 then 0 else 3 endif
  elseif sine < 0 then if cosine > 0 then 1 else 2 endif
  else if cosine < 0 then 4 else 5 endif endif;

array[1..n, Axis] of var 0..2 * n: position;
array[1..n - 1] of var Direction: direction;
% Of the residues i to i + 3.
array[1..n - 3] of var 0..5: torsion;

constraint :: "anchor"
  direction[anchor] = 1 /\ forall (a in Axis) (position[anchor, a] = n - n mod 2);

array[int, int] of int: steps =
  array2d(Direction, 0..3, [if a = 0 then d else vector[d, a] endif | d in Direction, a in 0..3]);
constraint :: "steps" forall (i in 1..n - 1) (
  table([direction[i]] ++ [position[i + 1, a] - position[i, a] | a in Axis],
        array2d(Direction, 1..4, steps)));

array[int, int] of int: turns =
  array2d(1..72, 1..2, [[u, v][k] | u, v in Direction where bends(u, v), k in 1..2]);
constraint :: "bends" forall (i in 1..n - 2) (table([direction[i], direction[i + 1]], turns));

array[int, int] of int: twists = array2d(1..432, 1..4,
  [[u, v, w, torsion_code(u, v, w)][k] | u, v, w in Direction where bends(u, v) /\ bends(v, w), k in 1..4]);
constraint :: "torsions" forall (i in 1..n - 3) (
  table([direction[i], direction[i + 1], direction[i + 2], torsion[i]], twists));

constraint :: "different points" alldifferent(
  [sum (a in Axis) (position[i, a] * pow(2 * n + 1, a - 1)) | i in 1..n]);

function array[Axis] of var int: offset(int: i, int: j) =
  [abs(position[i, a] - position[j, a]) | a in Axis];

predicate apart(array[Axis] of var int: d) =
  if spacing = Squares then sum (a in Axis) (d[a] * d[a]) > 2
  elseif spacing = Halves then sum (a in Axis) (d[a] div 2) >= 1
  else d[1] > 1 \/ d[2] > 1 \/ d[3] > 1 \/ min(d) > 0 endif;

constraint :: "spacing" forall (i, j in 1..n where j >= i + 2) (apart(offset(i, j)));
