include "gecode_natives.mzn";

% On 0/1 variables a sum is a count of ones, which Gecode's sequence propagates.
predicate fzn_sliding_sum(int: low, int: up, int: seq, array[int] of var int: vs) =
  if seq in 1..length(vs) /\ forall (v in vs) (dom(v) subset 0..1) then
    if max(low, 0) > min(up, seq) then
      false
    else
      gecode_among_seq_int(array1d(vs), {1}, seq, max(low, 0), min(up, seq))
    endif
  else
    let { array[int] of var int: x = array1d(vs); } in
    forall (i in 1..length(x) - seq + 1) (sum (j in i..i + seq - 1) (x[j]) in low..up)
  endif;
