// The last solution of a search, as values of the model's own variables.
#pragma once

#include <cptrace/solvers/flatzinc/solution.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

namespace cptrace {

/// `answer` is as the model prints it, and `output` is FlatZinc output. `whole` may be null. Where
/// the model has an output item, a variable that the compiler has removed has no value, and nor has
/// a record or a tuple. Gives nothing if there is no solution, or it is over the reader's limit.
[[nodiscard]] std::optional<flatzinc::SolutionData>
last_solution(const flatzinc::Instance& instance, const std::string& answer,
              const std::string& output, const flatzinc::Assignment* whole);

/// The user's MiniZinc files, without data.
[[nodiscard]] std::vector<SourceFile> own_sources(const flatzinc::Instance& instance);

} // namespace cptrace
