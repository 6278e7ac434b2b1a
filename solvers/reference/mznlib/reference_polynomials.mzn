% Polynomials over an array of variables. A polynomial is a matrix with a row for each monomial:
% its coefficient in column 0, and the exponent of each variable after it.

enum PolynomialForm = {Direct, Monomials, Products};

% Against 0, with the matrix in row-major order.
predicate polynomial_eq(array[int] of var int: x, array[int] of int: rows);
predicate polynomial_ne(array[int] of var int: x, array[int] of int: rows);
predicate polynomial_le(array[int] of var int: x, array[int] of int: rows);

predicate polynomial_eq(array[int] of var int: x, array[int, int] of int: p, PolynomialForm: form) =
  if form = Direct then
    polynomial_eq(polynomial_scope(x, p), polynomial_rows(p))
  else
    polynomial_sum(x, p, form) = 0
  endif;

predicate polynomial_ne(array[int] of var int: x, array[int, int] of int: p, PolynomialForm: form) =
  if form = Direct then
    polynomial_ne(polynomial_scope(x, p), polynomial_rows(p))
  else
    polynomial_ne([polynomial_sum(x, p, form)], [1, 1])
  endif;

predicate polynomial_le(array[int] of var int: x, array[int, int] of int: p, PolynomialForm: form) =
  if form = Direct then
    polynomial_le(polynomial_scope(x, p), polynomial_rows(p))
  else
    polynomial_sum(x, p, form) <= 0
  endif;

% Building them

% The polynomial that is the i-th variable of x.
function array[int, int] of int: unknown(array[int] of var int: x, int: i) =
  array2d(1..1, 0..length(x), [bool2int(j = 0 \/ j = i) | j in 0..length(x)]);

function array[int, int] of int: '+'(array[int, int] of int: p, array[int, int] of int: q) =
  polynomial_collected(array1d(p) ++ array1d(q), index_set_2of2(p));

function array[int, int] of int: '*'(array[int, int] of int: p, array[int, int] of int: q) =
  polynomial_collected([if j = 0 then p[a, j] * q[b, j] else p[a, j] + q[b, j] endif
                        | a in index_set_1of2(p), b in index_set_1of2(q), j in index_set_2of2(p)],
                       index_set_2of2(p));

function array[int, int] of int: '*'(int: k, array[int, int] of int: p) =
  polynomial_constant(k, p) * p;
function array[int, int] of int: '-'(array[int, int] of int: p, array[int, int] of int: q) =
  p + (-1) * q;
function array[int, int] of int: '+'(array[int, int] of int: p, int: k) =
  p + polynomial_constant(k, p);
function array[int, int] of int: '-'(array[int, int] of int: p, int: k) = p + (-k);
function array[int, int] of int: pow(array[int, int] of int: p, int: exponent) =
  assert(exponent >= 0, "pow: a polynomial has no negative powers",
         if exponent = 0 then polynomial_constant(1, p) else p * pow(p, exponent - 1) endif);

% Helpers

function array[int, int] of int: polynomial_constant(int: k, array[int, int] of int: like) =
  array2d(1..1, index_set_2of2(like), [k * bool2int(j = 0) | j in index_set_2of2(like)]);

% Adds up the rows that have the same exponents, and drops those that come to 0.
function array[int, int] of int: polynomial_collected(array[int] of int: cells, set of int: columns) =
  let {
    set of int: rows = 1..length(cells) div card(columns);
    array[rows, columns] of int: p = array2d(rows, columns, cells);
    array[rows] of int: first =
      [min([b | b in 1..a where forall (j in columns where j > 0) (p[a, j] = p[b, j])]) | a in rows];
    array[rows] of int: total = [sum (b in rows where first[b] = a) (p[b, 0]) | a in rows];
    array[int] of int: kept = [a | a in rows where total[a] != 0];
  } in
  array2d(1..length(kept), columns,
          [if j = 0 then total[a] else p[a, j] endif | a in kept, j in columns]);

test polynomial_uses(array[int, int] of int: p, int: j) =
  j = 0 \/ exists (a in index_set_1of2(p)) (p[a, j] != 0);

function array[int] of var int: polynomial_scope(array[int] of var int: x, array[int, int] of int: p) =
  [array1d(x)[j] | j in 1..length(x) where polynomial_uses(p, j)];

function array[int] of int: polynomial_rows(array[int, int] of int: p) =
  [p[a, j] | a in index_set_1of2(p), j in index_set_2of2(p) where polynomial_uses(p, j)];

function var int: polynomial_sum(array[int] of var int: x, array[int, int] of int: p,
                                 PolynomialForm: form) =
  sum (a in index_set_1of2(p)) (
    p[a, 0] * monomial(array1d(x), [p[a, j] | j in 1..length(x)], form)
  );

function var int: monomial(array[int] of var int: x, array[int] of int: exponent,
                           PolynomialForm: form) :: promise_total =
  let {
    array[int] of int: used = [j | j in index_set(x) where exponent[j] > 0];
  } in
  if length(used) = 0 then
    1
  elseif sum(exponent) = 1 then
    x[used[1]]
  elseif form = Products then
    monomial(x, [exponent[j] - bool2int(j = max(used)) | j in index_set(x)], form) * x[max(used)]
  else
    let {
      int: most = product (j in used) (pow(max(abs(lb(x[j])), abs(ub(x[j]))), exponent[j]));
      var -most..most: value;
      constraint polynomial_eq([x[j] | j in used] ++ [value],
                               [1] ++ [exponent[j] | j in used] ++ [0, -1] ++ [0 | j in used] ++ [1]);
    } in value
  endif;
