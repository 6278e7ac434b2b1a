// The back ends that solvers/CMakeLists.txt lists.
#pragma once

#include <cptrace/solvers/backend.hpp>

namespace cptrace {

/// The first is the default.
[[nodiscard]] const std::vector<const Backend*>& all_backends();

[[nodiscard]] inline const Backend& default_backend() {
    return *all_backends().front();
}

/// One of those, or else any solver that MiniZinc knows by this id, tag or `.msc` file. Throws
/// Error, with the names that there are, for an unknown one.
[[nodiscard]] const Backend& backend_named(std::string_view name);
[[nodiscard]] const Backend& backend_named(std::string_view name,
                                           const flatzinc::Toolchain& toolchain);

/// The names of the other solvers that MiniZinc has, without its builds of those above.
[[nodiscard]] std::vector<std::string> outside_solvers();

/// Another back end, which can check this one's verdicts. Null if there is none.
[[nodiscard]] const Backend* checker_of(const Backend& backend);

/// Throws Error, which names a back end that would do, if the options ask too much of this one.
void require_supported(const Backend& backend, const flatzinc::SolveOptions& options);

} // namespace cptrace
