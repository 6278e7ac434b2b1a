// The constraints that can be posted to Gecode, and the shapes of their arguments.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

namespace cptrace::gecode {

/// Why Gecode cannot take this constraint, or empty if it can try. Gecode's posters check the types
/// of their arguments, but read past the end of a list that is too short.
[[nodiscard]] std::string signature_fault(const flatzinc::Model& model,
                                          const flatzinc::Constraint& constraint);

} // namespace cptrace::gecode
