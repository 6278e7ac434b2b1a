// Tells whether two compilations would give the same model.
#pragma once

#include <cptrace/solvers/minizinc/minizinc.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>

namespace cptrace::flatzinc {

/// A hash of the sources, the data, the flags, the solver's library and this program. Empty if the
/// model cannot be cached: it draws random numbers, or reads files that cptrace does not know.
[[nodiscard]] std::string compilation_key(const ModelRequest& request, const ModelFiles& files,
                                          const Toolchain& toolchain);

/// A hash of MiniZinc's standard library, for which it runs MiniZinc. Empty if MiniZinc does not
/// say where that is. Throws Error.
[[nodiscard]] std::string standard_library_stamp(const Toolchain& toolchain);

} // namespace cptrace::flatzinc
