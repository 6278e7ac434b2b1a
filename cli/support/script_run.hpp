// `run` and `record` on a Python script that CP-SAT itself solves.
#pragma once

#include <cptrace/cli/support/solve_arguments.hpp>
#include <cptrace/workflows/scripts/script_runs.hpp>

namespace cptrace::cli {

/// Throws Error, also for an option that only another solver has.
[[nodiscard]] ScriptRun run_script_as_asked(const SolveArguments& given, Console& console);

/// Reports a script that failed after its solve, which makes the command fail too.
[[nodiscard]] Exit exit_after(const ScriptRun& run, Exit exit, Console& console);

} // namespace cptrace::cli
