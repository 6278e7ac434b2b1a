// Tests a solution against definitions of the constraints that no propagator shares.
#pragma once

#include <cptrace/solvers/flatzinc/solution.hpp>

#include <set>

namespace cptrace {

struct SolutionCheck {
    /// The position of the first constraint that does not hold, if any.
    std::optional<std::size_t> violated;
    /// The kinds of constraint that have no definition, such as those on floats.
    std::set<std::string_view> untested;
};

/// The model must be one that a solver has accepted.
[[nodiscard]] SolutionCheck check_solution(const flatzinc::Model& model,
                                           const flatzinc::Assignment& solution);

} // namespace cptrace
