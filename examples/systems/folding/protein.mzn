% Folds a protein so that the energy of its contacts is least.
include "lattice.mzn";

enum Amino = {A, C, D, E, F, G, H, I, K, L, M, N, P, Q, R, S, T, V, W, Y};
% The energy of a contact. Of two residues, the earlier gives the row.
array[Amino, Amino] of int: potential;

array[int] of Amino: residue;
% Ranges of residues.
array[int] of set of int: helices;
array[int] of set of int: strands;
% Pairs of residues with a disulphide bridge.
array[int] of set of int: bridges;

n = let { int: count = length(residue) } in
  assert(count in 4..150, "residue must have 4 to 150 elements, and has \(count)", count);
array[int] of set of int: stretches = [
  assert(card(s) >= 3 /\ s subset 1..n /\ s = min(s)..max(s),
         "\(s) in helices or strands must be a range of at least 3 residues within 1..\(n)", s)
  | s in helices ++ strands];
constraint forall (b in bridges) (
  assert(card(b) = 2 /\ b subset 1..n, "\(b) in bridges must be two residues within 1..\(n)"));

anchor = if length(stretches) = 0 then 1 else min(stretches[arg_max([card(s) | s in stretches])]) endif;

% A helix is not its own mirror image, so then the third residue has one more place.
constraint :: "symmetry" direction[anchor + 1] in if length(helices) = 0 then 2..3 else 2..4 endif;

% -1 where it is not known.
array[1..n - 3] of int: known_torsion = [
  if exists (s in helices) (i..i + 3 subset s) then 5
  elseif exists (s in strands) (i..i + 3 subset s) then 3 else -1 endif | i in 1..n - 3];

constraint :: "helices" forall (s in helices, i in min(s)..max(s) - 3) (torsion[i] = 5);
constraint :: "strands" forall (s in strands, i in min(s)..max(s) - 3) (torsion[i] = 3);
constraint :: "bridges" forall (b in bridges) (sum(offset(min(b), max(b))) <= 6);

% Contacts within a helix or a strand are left out, as a constant.
test can_touch(int: i, int: j) = j >= i + 2 /\ not exists (s in stretches) (i in s /\ j in s);

constraint :: "no contact three apart"
  forall (i in 1..n - 3 where can_touch(i, i + 3)) (sum(offset(i, i + 3)) > 2);

array[int] of set of int: pairs = [
  {i, j} | i, j in 1..n where can_touch(i, j) /\ j != i + 3 /\ potential[residue[i], residue[j]] != 0];
array[int] of var int: contact_energy = [
  potential[residue[min(p)], residue[max(p)]] * (sum(offset(min(p), max(p))) = 2) | p in pairs];
var int: energy = sum(contact_energy);

solve :: int_search([direction[anchor + 1]] ++ [torsion[i] | i in anchor..n - 3] ++
                    [torsion[anchor - i] | i in 1..anchor - 1], input_order, indomain_min)
  minimize energy;

output ["energy = \(energy);\nposition = \(array1d(position));\n"];
