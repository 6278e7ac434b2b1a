// Declares a FlatZinc model to a solver.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/reference/flatzinc/call.hpp>

namespace cptrace::reference {

/// Declares the variables and the constraints in the order of the instance's catalog, and posts
/// nothing. Constraint i of the solver is then constraint i of the model. Throws Error, with the
/// place, for a float or a set variable, and for a constraint that the solver cannot take.
[[nodiscard]] Translation declare_model(const flatzinc::Instance& instance, Solver& solver);

} // namespace cptrace::reference
