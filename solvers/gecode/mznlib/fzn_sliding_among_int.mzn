include "gecode_natives.mzn";

predicate fzn_sliding_among_int(int: low, int: up, int: window_size,
                                array[int] of var int: xs, set of int: values) =
  if window_size > length(xs) then
    true
  elseif max(low, 0) > min(up, window_size) then
    false
  elseif window_size = 0 then
    true
  else
    gecode_among_seq_int(array1d(xs), values, window_size, max(low, 0), min(up, window_size))
  endif;
