include "fzn_cumulatives_decomp.mzn";
include "gecode_support.mzn";

predicate fzn_cumulatives(array[int] of var int: s, array[int] of var int: d,
                          array[int] of var int: r, array[int] of var int: m,
                          array[int] of var int: b, bool: upper, int: min_m) =
  if not is_fixed(b) then
    fzn_cumulatives_decomp(s, d, r, m, b, upper)
  elseif upper /\ lb_array(b) >= 0 /\
         forall (i in index_set(s)) (
           gecode_is_positive(d[i]) /\ forall (v in [s[i], d[i], r[i]]) (gecode_is_small(v)) /\
           lb(r[i]) >= 0
         ) then
    gecode_cumulatives(array1d(s), array1d(d), array1d(r), [v - min_m | v in m], array1d(fix(b)),
                       true)
  else
    fzn_cumulatives_decomp(s, d, r, m, b, upper) :: cptrace_avoids("machines")
  endif;
