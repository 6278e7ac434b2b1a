// A genetic search for natural numbers that make an error small.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <vector>

namespace cptrace::rules {

using Genes = std::vector<std::int64_t>;
using ErrorOf = std::function<std::int64_t(const Genes&)>;

/// Each gene lies between 0 and its limit. Parents are drawn in proportion to 1 / (1 + error), with
/// the error counted from the best so far. The search ends when it stagnates, and its best genes
/// are then improved one at a time. The result is no worse than `start`.
[[nodiscard]] Genes evolve(Genes start, const Genes& limits, const ErrorOf& error_of,
                           std::mt19937_64& random);

} // namespace cptrace::rules
