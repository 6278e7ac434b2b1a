// Posts the constraints that Gecode's FlatZinc registry gets wrong, or that it lacks.
#pragma once

#include <cptrace/solvers/gecode/model_space.hpp>

namespace cptrace::gecode {

/// Posts through the registry where that is right. Otherwise it returns the reason for not doing
/// so, as `flatzinc::Departure` has it. The expression's arguments may change.
[[nodiscard]] std::string_view post_soundly(ModelSpace& space, std::string_view kind,
                                            const Gecode::FlatZinc::ConExpr& expression);

} // namespace cptrace::gecode
