// Records a script's own solve, or translates its model for one of our back ends.
#pragma once

#include <cptrace/solvers/backend.hpp>
#include <cptrace/workflows/scripts/script.hpp>
#include <cptrace/workflows/written_trace.hpp>

namespace cptrace {

struct ScriptRunRequest {
    ScriptRequest script;
    /// If it is empty, the trace gets the script's name, and any earlier one is kept.
    std::string trace;
    /// As RecordRequest has them.
    std::uint64_t time_limit = 0;
    std::filesystem::path solution_file;
    /// Whether the script's output goes to standard output, and not to standard error.
    bool keeps_output = true;
};

struct ScriptRun {
    WrittenTrace written;
    /// If the script has failed after the solve: a message that says so.
    std::string fault;
};

/// Runs the script to its end. Throws Error.
[[nodiscard]] ScriptRun record_script(const ScriptRunRequest& request,
                                      const std::atomic<bool>& stop);

/// Runs the script up to its solve. Throws Error, also for a constraint that has no translation.
[[nodiscard]] flatzinc::Instance translate_script(const ScriptRequest& request,
                                                  const Backend& backend,
                                                  const std::atomic<bool>& stop);

} // namespace cptrace
