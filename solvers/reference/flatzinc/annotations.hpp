// Reads the search annotations of a FlatZinc model.
#pragma once

#include <cptrace/solvers/reference/flatzinc/call.hpp>
#include <cptrace/solvers/reference/search/search.hpp>

namespace cptrace::reference {

/// The annotated phases, and then the model's other variables by `dom_w_deg`. `note` is told what
/// is ignored. Throws Error, with the cause but not the place.
[[nodiscard]] SearchPlan read_plan(Translation& translation, bool free_search,
                                   const std::function<void(const std::string&)>& note);

} // namespace cptrace::reference
