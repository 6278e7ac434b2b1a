% Three teams of three, whose strongest should be as weak as possible.
include "globals.mzn";
bool: mended;
array[1..9] of int: skill = [3, 14, 5, 9, 26, 8, 11, 17, 21];
array[1..3, 1..3] of var 1..9: member; % blamed
constraint alldifferent(member);
constraint if mended then forall (t in 1..3) (decreasing(member[t, ..])) /\ decreasing(member[.., 1])
           else true endif;
solve :: int_search(array1d(member), input_order, indomain_max)
  minimize max (t in 1..3) (sum (s in 1..3) (skill[member[t, s]]));
