% The number of buildings in a line that are higher than all before them.
function var int: visible(array[int] of var int: line) =
  1 + sum (i in 2..length(line)) (line[i] > max([line[j] | j in 1..i - 1]));
