// Finds a line of the user's for each constraint that MiniZinc gave none, or a misleading one.
#pragma once

#include <cptrace/solvers/minizinc/naming/description.hpp>

namespace cptrace::flatzinc {

/// MiniZinc's optimiser writes some constraints with no path, and a library's own variables have
/// none of the user's. An expression that a model first mentions in `lb(...)` and the like has the
/// path of that question, though it stays only because a later line uses its value. Each of these
/// takes the path of a variable that it defines, or of a constraint that uses one. As a last resort
/// it takes that of a variable's declaration.
void lend_lines(const Model& model, Description& description);

} // namespace cptrace::flatzinc
