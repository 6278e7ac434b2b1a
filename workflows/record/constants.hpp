// What the compiler has settled of a model's solutions, which the solver never sees.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

namespace cptrace {

/// The text for `constants_statistic`, from one solution and the instance's output model. An array
/// gives its elements, with names such as `x[2,Ann]`.
[[nodiscard]] std::string constants_in(const flatzinc::SolutionData& solution,
                                       const flatzinc::Instance& instance);

} // namespace cptrace
