include "gecode_support.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) \/ length(f) = 0 then
    length(f) = length(invf)
  else
    let {
      int: f_offset = min(index_set(invf));
      int: invf_offset = min(index_set(f));
    } in
    forall (v in f) (v in index_set(invf)) /\
    forall (v in invf) (v in index_set(f)) /\
    gecode_inverse_offsets(gecode_shifted(f, max(-f_offset, 0)), max(f_offset, 0),
                           gecode_shifted(invf, max(-invf_offset, 0)), max(invf_offset, 0))
  endif;
