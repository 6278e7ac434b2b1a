// What FlatZinc's constraints on set variables mean, in one solution.
#pragma once

#include <cptrace/solvers/flatzinc/solution.hpp>

namespace cptrace {

/// Whether the constraint holds. Nothing if it is not one that this knows.
[[nodiscard]] std::optional<bool> holds_on_sets(const flatzinc::Model& model,
                                                const flatzinc::Constraint& constraint,
                                                const flatzinc::Solution& solution);

} // namespace cptrace
