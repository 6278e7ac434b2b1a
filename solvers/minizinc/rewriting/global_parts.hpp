// Definitions of some global constraints, whose loop indices tell a user which part fails.
#pragma once

#include <cptrace/solvers/minizinc/source/model_items.hpp>

namespace cptrace::flatzinc {

/// These are plain decompositions.
[[nodiscard]] const ModelItems& exact_global_parts();

/// These take a global apart only if its arguments are fixed, and are quick then.
[[nodiscard]] const ModelItems& quick_global_parts();

} // namespace cptrace::flatzinc
