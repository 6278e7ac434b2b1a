include "fzn_bin_packing_load.mzn";

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  if length(bin) = 0 then
    true
  elseif forall (b in bin) (has_bounds(b)) /\ ub_array(bin) - lb_array(bin) <= 100000 then
    let { array[lb_array(bin)..ub_array(bin)] of var 0..min(c, sum(w)): load; } in
    fzn_bin_packing_load(load, bin, w)
  else
    % There are too many bins to give each a load, so only those in use are checked.
    forall (b in bin) (sum (i in index_set(bin)) (w[i] * (bin[i] = b)) <= c)
  endif;
