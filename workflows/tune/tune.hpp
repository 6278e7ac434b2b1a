// Proposes changes to a model from a trace, races them, and confirms the winner on fresh runs.
#pragma once

#include <cptrace/analyzers/tune/tuning.hpp>
#include <cptrace/workflows/bench/runners.hpp>

namespace cptrace {

struct TuneRequest {
    static constexpr std::uint64_t max_budget_seconds = 10'000'000;

    /// A `.mzn`.
    std::string model;
    /// Files, and folders of them. It may be empty.
    std::vector<std::string> data;
    /// For every run. It has no files.
    flatzinc::ModelRequest common;
    /// Empty is the default back end, and then the other installed solvers are tried too.
    std::string solver;
    /// The `.mzn` to write. It must be none of the model's files.
    std::filesystem::path output;

    /// By the clock. On a cluster, waiting in the queue does not count.
    std::uint64_t budget_seconds = 120;
    /// Of one run, in milliseconds of processor time. 0 chooses one from the budget.
    std::uint64_t cpu_limit = 0;
    std::uint64_t memory_limit = TrialLimits().memory;
    /// Forbids changes that give up proofs or drop symmetric solutions.
    bool keeps_complete = false;
    /// Some of `tune_kinds`. None is all.
    std::set<std::string> kinds;

    /// These are as for a bench.
    std::filesystem::path program;
    std::uint32_t jobs = 0;
    std::optional<SlurmOptions> slurm;

    /// Setting it gives what has been confirmed so far.
    const std::atomic<bool>* stop = nullptr;
    /// Told what is being done. Either may be called on another thread.
    std::function<void(const std::string&)> on_progress = [](const std::string& /*text*/) {};
    std::function<void(const std::string&)> on_note = [](const std::string& /*text*/) {};
};

[[nodiscard]] std::vector<std::string> tune_kinds();

/// Writes the output, which is the original if there is no reliable gain. An interrupt before any
/// gain is confirmed writes nothing. Throws Error, and then writes nothing either.
[[nodiscard]] Tuning tune_model(const TuneRequest& request);

} // namespace cptrace
