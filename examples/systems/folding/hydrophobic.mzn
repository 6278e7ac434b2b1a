% The default table: a contact of two hydrophobic residues has the energy -1, and any other 0.
set of Amino: hydrophobic = {A, C, F, I, L, M, P, V, W, Y};
potential = array2d(Amino, Amino, [-bool2int({a, b} subset hydrophobic) | a, b in Amino]);
