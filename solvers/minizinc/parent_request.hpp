// Learns which MiniZinc has started us as its solver, and which model it is solving.
#pragma once

#include <cptrace/solvers/minizinc/minizinc.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>

namespace cptrace::flatzinc {

struct ParentRequest {
    /// With the parent as its MiniZinc, if it is one.
    Toolchain toolchain = Toolchain::locate();
    /// Empty if it cannot be told.
    ModelRequest request;
};

/// MiniZinc hands a solver only the FlatZinc, which has no source lines and no enums. Those come
/// from the model and its data, which this picks out of the parent's command line.
[[nodiscard]] ParentRequest parent_request();

} // namespace cptrace::flatzinc
