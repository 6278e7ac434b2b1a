// Learns which MiniZinc has started us as its solver, and which model it is solving.
#pragma once

#include <cptrace/solvers/flatzinc/minizinc.hpp>
#include <cptrace/solvers/flatzinc/model_files.hpp>

namespace cptrace::cli {

struct ParentRequest {
    /// With the parent as its MiniZinc, if it is one.
    flatzinc::Toolchain toolchain = flatzinc::Toolchain::locate();
    /// Empty if it cannot be told.
    flatzinc::ModelRequest request;
};

/// MiniZinc hands a solver only the FlatZinc, which has no source lines and no enums. Those come
/// from the model and its data, which this picks out of the parent's command line.
[[nodiscard]] ParentRequest parent_request();

} // namespace cptrace::cli
