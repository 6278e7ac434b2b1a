// The FlatZinc predicates that the reference solver knows.
#pragma once

#include <cptrace/solvers/reference/flatzinc/call.hpp>

namespace cptrace::reference {

/// Throws Error, with the cause but not the place, for an unknown predicate or wrong arguments.
[[nodiscard]] PropagatorPtr translate(Translation& translation,
                                      const flatzinc::Constraint& constraint);

} // namespace cptrace::reference
