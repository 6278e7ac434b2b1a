// Checks a conflict by solving parts of the model with MiniZinc's own Gecode and library.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

/// `model` is the text, with any solve item. Throws unless the solver comes to an answer.
[[nodiscard]] bool has_solution(const std::string& model, const Arguments& data = {});

/// The model's constraints on the reported lines must have no solution, and all but any one of them
/// must have one. So must the whole model without each trade-off. No line may start two
/// constraints.
void require_minimal_conflict(const std::string& model, const Arguments& data,
                              const Json& conflict);

} // namespace cptrace::test
