% Soft constraints, for `cptrace relax`. docs/relax.md describes them.
%
% Each predicate has three forms: for a condition, for the values of one variable, and for tuples.
% In any other run, a rated constraint or a wish only forbids what it rates 0.

% Fuzzy: ratings go from 0.0 to 1.0, and a solution is as good as its worst rating.

predicate rated(var bool: condition, float: otherwise) = soft_rating(condition, otherwise) > 0;
predicate rated(var int: x, array[int] of float: ratings) = soft_rating(x, ratings) > 0;
predicate rated(array[int] of var int: x, array[int, int] of int: tuples,
                array[int] of float: ratings, float: otherwise) =
  soft_rating(x, tuples, ratings, otherwise) > 0;

predicate wish(var bool: condition, float: otherwise) = rated(condition, otherwise);
predicate wish(var int: x, array[int] of float: ratings) = rated(x, ratings);
predicate wish(array[int] of var int: x, array[int, int] of int: tuples,
               array[int] of float: ratings, float: otherwise) =
  rated(x, tuples, ratings, otherwise);

% Weighted: costs are integers from 0, and a solution costs their sum.

predicate weighted(var bool: condition, int: otherwise) = soft_cost(condition, otherwise) >= 0;
predicate weighted(var int: x, array[int] of int: costs) = soft_cost(x, costs) >= 0;
predicate weighted(array[int] of var int: x, array[int, int] of int: tuples,
                   array[int] of int: costs, int: otherwise) =
  soft_cost(x, tuples, costs, otherwise) >= 0;

predicate weighted_wish(var bool: condition, int: otherwise) = weighted(condition, otherwise);
predicate weighted_wish(var int: x, array[int] of int: costs) = weighted(x, costs);
predicate weighted_wish(array[int] of var int: x, array[int, int] of int: tuples,
                        array[int] of int: costs, int: otherwise) =
  weighted(x, tuples, costs, otherwise);

% The rating in millionths, and the cost.

function int: soft_millionths(float: rating) =
  assert(rating >= 0.0 /\ rating <= 1.0, "the rating \(rating) is not from 0.0 to 1.0",
         round(rating * 1000000.0));

function var int: soft_rating(var bool: condition, float: otherwise) =
  1000000 - soft_cost(condition, 1000000 - soft_millionths(otherwise));
function var int: soft_rating(var int: x, array[int] of float: ratings) =
  soft_cost(x, array1d(index_set(ratings), [soft_millionths(each) | each in ratings]));
function var int: soft_rating(array[int] of var int: x, array[int, int] of int: tuples,
                              array[int] of float: ratings, float: otherwise) =
  soft_cost(x, tuples, [soft_millionths(each) | each in ratings], soft_millionths(otherwise));

function int: soft_checked(int: cost) = assert(cost >= 0, "the cost \(cost) is below 0", cost);

function var int: soft_cost(var bool: condition, int: otherwise) =
  soft_checked(otherwise) * (1 - condition);
function var int: soft_cost(var int: x, array[int] of int: costs) =
  assert(has_bounds(x) /\ dom(x) subset index_set(costs),
         "the variable can be \(dom(x)), but only \(index_set(costs)) has a rating or a cost",
         array1d(index_set(costs), [soft_checked(each) | each in costs])[x]);
function var int: soft_cost(array[int] of var int: x, array[int, int] of int: tuples,
                            array[int] of int: costs, int: otherwise) =
  let {
    int: count = length(costs);
    int: width = length(x);
    constraint assert(length(tuples) = count * width,
                      "give one rating or cost for each tuple, and one column for each variable");
    array[int, int] of int: rows = array2d(1..count, 1..width, tuples);
    array[int] of var bool: matches =
      [forall (k in 1..width) (array1d(x)[k] = rows[row, k]) | row in 1..count];
    constraint assert(card({row | row, other in 1..count
                            where other < row /\ rows[row, ..] = rows[other, ..]}) = 0,
                      "a tuple is listed twice");
    array[int] of int: all = [soft_checked(each) | each in array1d(costs) ++ [otherwise]];
    % The row that matches, or one past the last.
    var 1..count + 1: chosen = count + 1 - sum (row in 1..count) ((count + 1 - row) * matches[row]);
    constraint forall (row in 1..count) (matches[row] <-> chosen = row);
  } in all[chosen];
