% Neither Gecode nor the standard library reifies regular. The automaton runs
% with 0 as a state that it never leaves.
predicate fzn_regular_set_reif(array[int] of var int: x, int: Q, set of int: S,
                               array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  let {
    array[int] of var int: symbol = [max(min(S), min(v, max(S))) | v in x];
    array[int, int] of int: next = array2d(0..Q, S, [0 | s in S] ++ array1d(d));
    array[0..length(x)] of var 0..Q: state;
  } in
  state[0] = q0 /\
  forall (i in 1..length(x)) (state[i] = next[state[i - 1], symbol[i]]) /\
  (b <-> state[length(x)] in F /\ forall (v in x) (v in S));

predicate fzn_regular_reif(array[int] of var int: x, int: Q, set of int: S,
                           array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  fzn_regular_set_reif(x, Q, S, d, q0, F, b);
