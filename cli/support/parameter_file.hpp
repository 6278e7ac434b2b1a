// Takes a MiniZinc parameter file (`.mpc`) for the options that it stands for.
#pragma once

#include <cptrace/cli/support/solve_arguments.hpp>

namespace cptrace::cli {

[[nodiscard]] bool is_parameter_file(const std::string& name);

/// Leaves the options that are set already. Warns of those that have no effect. Throws Error.
void add_parameter_file(SolveArguments& arguments, const std::string& file, Console& console);

} // namespace cptrace::cli
