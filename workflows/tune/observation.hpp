// Records a short run, and reads from it what the changes are proposed from.
#pragma once

#include <cptrace/workflows/changes/subject.hpp>

namespace cptrace::tuning {

/// Compiles it for the default back end, with its source lines. Throws Error.
[[nodiscard]] flatzinc::Instance load_with_lines(const flatzinc::ModelRequest& model,
                                                 const std::atomic<bool>& stop);

/// Searches for that many milliseconds. Sets the subject's goal, arrays, heat and annotations.
/// Throws Error.
void observe(const flatzinc::Instance& instance, std::uint64_t milliseconds,
             const std::atomic<bool>& stop, Subject& subject);

} // namespace cptrace::tuning
