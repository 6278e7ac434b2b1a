// Gets from a trace back to the model that was solved.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>

namespace cptrace::flatzinc {

/// With the trace's own declarations and ids. Throws Error, with `name`, if they do not fit its
/// FlatZinc.
[[nodiscard]] Instance stored_instance(const Header& header, const Catalog& catalog,
                                       const std::string& name);

/// Those of the header's options that decide how the model is posted.
[[nodiscard]] SolveOptions stored_options(const Header& header);

} // namespace cptrace::flatzinc
