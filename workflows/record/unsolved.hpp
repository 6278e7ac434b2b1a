// The trace of a model that is not solved: one that was only compiled, or not even that.
#pragma once

#include <cptrace/solvers/backend.hpp>

namespace cptrace {

/// Declares the model as the back end would, and gives the summary of a search that never began.
[[nodiscard]] Summary declare_unsolved(const flatzinc::Instance& instance, const Backend& backend,
                                       Level level, Emitter& emitter);

} // namespace cptrace
