// Learns which model MiniZinc is solving, when it has started us as its solver.
#pragma once

#include <cptrace/solvers/flatzinc/model_files.hpp>

namespace cptrace::cli {

/// MiniZinc hands a solver only the FlatZinc, in which enums are numbers. Their names are in the
/// model and its data, which this picks out of the parent's command line. Empty if it cannot.
[[nodiscard]] flatzinc::ModelRequest parent_request();

} // namespace cptrace::cli
