% The board that both domino models cut into the ten dominoes of 0..3.
array[1..4, 1..5] of int: pips = [| 1, 3, 0, 1, 2
                                  | 3, 2, 0, 1, 3
                                  | 3, 3, 0, 0, 1
                                  | 2, 2, 1, 2, 0 |];
set of int: Row = index_set_1of2(pips);
set of int: Column = index_set_2of2(pips);
% The half of its domino that a cell is.
enum Half = {n, w, s, e};

% Whether these two cells are on the board, and show a and b.
test shows(int: r1, int: c1, int: r2, int: c2, int: a, int: b) =
  r2 in Row /\ c2 in Column /\ {pips[r1, c1], pips[r2, c2]} = {a, b};
