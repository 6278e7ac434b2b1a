// Runs a CHR program's query, and gives its answers as text.
#pragma once

#include <cptrace/solvers/rules/engine/recorder.hpp>
#include <cptrace/solvers/rules/program/loader.hpp>

namespace cptrace::rules {

struct Answer {
    /// Of the query's variables that are bound, or equal to an earlier one. Those whose names start
    /// with `_` are left out.
    std::vector<Property> bindings;
    /// Oldest first.
    std::vector<std::string> store;
};

struct RunOptions {
    /// 0 is no limit. A step is a call, or a try at a head.
    std::uint64_t most_answers = 0;
    std::uint64_t most_steps = 500'000'000;
    /// Of the terms and constraints that are still in use. The process may take four times this.
    std::uint64_t most_bytes = std::uint64_t{1} << 30U;
    /// As in WriteOptions.
    std::optional<std::size_t> decimals;
    /// Setting it, from any thread, ends the run.
    const std::atomic<bool>* stop = nullptr;

    /// Null records nothing. Its header must be that of `make_header`, for this level.
    Emitter* emitter = nullptr;
    Level level = Level::full;
    std::uint64_t max_size = UINT64_MAX;

    std::function<void(const Answer&)> on_answer;
    /// Takes what the program prints.
    std::function<void(std::string_view)> on_output;
};

/// A rule, or a predicate of the user's, that was at work when a limit was reached.
struct BusyPart {
    bool is_rule = true;
    /// A rule need not have one.
    std::string name;
    std::string file;
    std::uint32_t line = 0;
    /// Of its firings or calls, in the last half of the run or more.
    std::uint64_t count = 0;
};

struct RunResult {
    /// For the emitter to finish with. `stopped_by` may also be `step-limit` or `memory-limit`.
    Summary summary;
    std::uint64_t answers = 0;
    std::uint64_t steps = 0;
    std::uint64_t firings = 0;
    /// If the run was stopped other than by its answers: the busiest first.
    std::vector<BusyPart> busy;
    /// That of the options, or less under a limit on the address space.
    std::uint64_t most_bytes = 0;
};

/// Throws Error, with the file and the line, for a fault such as a division by zero.
[[nodiscard]] RunResult run(Program& program, const RunOptions& options = {});

/// As a Prolog prompt would print it, with a line for each binding and constraint.
[[nodiscard]] std::string answer_text(const Answer& answer);

} // namespace cptrace::rules
