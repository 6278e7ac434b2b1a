// Where each parameter of a model gets its value.
#pragma once

#include <cptrace/solvers/minizinc/rewriting/draft.hpp>

namespace cptrace {

/// By name: such as `week.dzn:12`, or `-D`.
[[nodiscard]] std::map<std::string, std::string, std::less<>>
data_origins(const flatzinc::ModelSource& source);

} // namespace cptrace
