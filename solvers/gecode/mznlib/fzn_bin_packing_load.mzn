include "gecode_support.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                               array[int] of int: w) =
  forall (b in bin) (b in index_set(load)) /\
  forall (l in load) (l in 0..sum(w)) /\
  if length(load) = 0 \/ length(bin) = 0 then
    true
  elseif gecode_can_pad(index_set(load)) then
    gecode_bin_packing_load(array1d(load), array1d(bin), array1d(w), min(index_set(load)))
  else
    gecode_bin_packing_load(array1d(load), gecode_shifted(bin, -min(index_set(load))),
                            array1d(w), 0)
  endif;
