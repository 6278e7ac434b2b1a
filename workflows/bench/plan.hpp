// Lists the trials of a bench.
#pragma once

#include <cptrace/workflows/bench/bench.hpp>

namespace cptrace {

/// The runs that are compared come next to each other, so that they meet the same load. Throws
/// Error for a file that cannot be read, or a solver that cannot do what is asked.
[[nodiscard]] std::vector<BenchTrial> plan_trials(const BenchRequest& request);

} // namespace cptrace
