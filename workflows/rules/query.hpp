// Runs a query on a program of rules, and may record it.
#pragma once

#include <cptrace/solvers/rules/run.hpp>

namespace cptrace {

struct RulesRequest {
    /// Files, or the names of libraries.
    std::vector<std::string> programs;
    std::string query;
    /// The trace to write, or empty.
    std::string trace;
    /// Its `emitter` and `stop` are not read.
    rules::RunOptions options;
    /// In milliseconds. 0 is no limit.
    std::uint64_t time_limit = 0;
    std::function<void(const std::string&)> on_warning = [](const std::string& /*text*/) {};
};

struct RulesOutcome : rules::RunResult {
    /// What the trace's format cannot hold.
    std::vector<std::string> omissions;
};

/// Setting `stop` ends the run, and leaves a whole trace. Throws Error.
[[nodiscard]] RulesOutcome run_query(const RulesRequest& request, std::atomic<bool>& stop);

} // namespace cptrace
