// The run of a changed model, whose solutions are checked against the original.
#pragma once

#include <cptrace/workflows/bench/trial.hpp>

namespace cptrace {

/// The trial must have a `variant`. Nothing if it was interrupted. The run is `refuted` if the
/// original rejects one of its solutions, and `confirmed` if it accepts the last. Throws Error.
[[nodiscard]] std::optional<BenchRun> measure_variant(const BenchTrial& trial);

} // namespace cptrace
