// Finds the constraints that MiniZinc cannot reify, since they make variables of their own.
#pragma once

#include <cptrace/solvers/minizinc/source/model_items.hpp>

namespace cptrace::flatzinc {

/// The constraints that have a `let` with an undefined variable, or that call a function of the
/// model's which has one. They are in the order of the items.
[[nodiscard]] std::vector<const ModelItem*> with_free_locals(const ModelItems& model);

} // namespace cptrace::flatzinc
