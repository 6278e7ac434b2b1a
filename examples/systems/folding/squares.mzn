% The model with the hydrophobic table, and one of the three encodings of spacing.
include "protein.mzn";
include "hydrophobic.mzn";
spacing = Squares;
