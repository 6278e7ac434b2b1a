#include <cptrace/solvers/minizinc/rewriting/global_parts.hpp>

#include <fmt/format.h>

namespace cptrace::flatzinc {
namespace {

constexpr std::string_view exact_parts = R"(
predicate sliding_sum(int: low, int: up, int: seq, array[int] of var int: vs) =
  forall (first in index_set(vs), last in {first + seq - 1} intersect index_set(vs)) (
    sum (k in first..last) (vs[k]) >= low /\ sum (k in first..last) (vs[k]) <= up);
predicate bin_packing_capa(array[int] of int: c, array[int] of var int: bin, array[int] of int: w) =
  forall (item in index_set(bin)) (bin[item] in index_set(c)) /\
  forall (b in index_set(c)) (sum (k in index_set(bin)) (w[k] * (bin[k] = b)) <= c[b]);
predicate bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  forall (b in dom_array(bin)) (sum (k in index_set(bin)) (w[k] * (bin[k] = b)) <= c);
predicate global_cardinality(array[$X] of var int: x, array[int] of int: cover,
                             array[int] of var int: counts) =
  forall (k in index_set(cover), value in {cover[k]}) (sum (e in x) (e = value) = counts[k]) /\
  sum(counts) <= length(x);
)";

constexpr std::string_view counted_parts = R"(
predicate {}(array[$X] of var int: x, array[int] of int: cover, array[int] of int: low,
             array[int] of int: up) =
  forall (k in index_set(cover), value in {{cover[k]}}) (
    sum (e in x) (e = value) >= low[k] /\ sum (e in x) (e = value) <= up[k]);
)";

constexpr std::string_view ordered_parts = R"(
predicate {}(array[$X] of var int: xs) = let {{ array[int] of var int: x = array1d(xs) }} in
  forall (position in 1..length(x) - 1) (x[position] {} x[position + 1]);
)";

constexpr std::string_view distinct_parts = R"(
predicate {0}(array[$X] of var int: xs) =
  if is_fixed(xs) then
    let {{ array[int] of int: s = sort(array1d(fix(xs))) }} in
    forall (value in {{s[k] | k in 2..length(s) where s[k] = s[k - 1]}}) (
      sum (e in xs) (e = value) <= 1)
  else {0}(xs) endif;
)";

constexpr std::string_view resource_parts = R"(
predicate cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r,
                     var int: b) =
  if is_fixed(s) /\ is_fixed(d) /\ is_fixed(r) /\ length(s) > 0 /\ min(fix(d) ++ fix(r)) >= 0 then
    let { array[int] of int: from = fix(s); array[int] of int: lasts = fix(d);
          array[int] of int: uses = fix(r) } in
    forall (time in {from[k] | k in index_set(s)}) (
      sum (k in index_set(s) where from[k] <= time /\ time < from[k] + lasts[k]) (uses[k]) <= b)
  else cumulative(s, d, r, b) endif;
)";

} // namespace

const ModelItems& exact_global_parts() {
    static const ModelItems parts = [] {
        std::string text(exact_parts);
        for (const char* const name : {"global_cardinality", "global_cardinality_low_up"}) {
            text += fmt::format(counted_parts, name);
        }
        for (const auto& [name, sign] :
             {std::pair("increasing", "<="), std::pair("decreasing", ">="),
              std::pair("strictly_increasing", "<"), std::pair("strictly_decreasing", ">"),
              std::pair("all_equal", "=")}) {
            text += fmt::format(ordered_parts, name, sign);
        }
        return ModelItems({{"exact.mzn", text, true}});
    }();
    return parts;
}

const ModelItems& quick_global_parts() {
    static const ModelItems parts(
        {{"quick.mzn",
          fmt::format(distinct_parts, "alldifferent") +
              fmt::format(distinct_parts, "all_different") + std::string(resource_parts),
          true}});
    return parts;
}

} // namespace cptrace::flatzinc
