% Right result: paid 7.
array[1..3] of int: coins = [2, 2, 5];
var int: paid = sum(c in coins)(let { var 0..1: take } in c * take);
constraint paid = 7;
solve satisfy;
output ["paid \(paid)\n"];
