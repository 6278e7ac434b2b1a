// Runs models on data files, solvers and seeds, keeps the results, and compares them.
#pragma once

#include <cptrace/analyzers/bench/totals.hpp>
#include <cptrace/workflows/bench/runners.hpp>

namespace cptrace {

struct BenchRequest {
    static constexpr std::uint64_t max_runs = 1'000'000;

    /// Each is a `.mzn` or a `.fzn`. The first, on the first solver, is what the others are
    /// compared with.
    std::vector<std::string> models;
    /// Files, and folders of `.dzn` and `.json` files. It may be empty.
    std::vector<std::string> data;
    /// None is the default back end.
    std::vector<std::string> solvers;
    /// The seeds are 1 to this.
    std::uint32_t seeds = 3;
    /// For every run. Its files are added to each model's.
    flatzinc::ModelRequest common;
    bool free_search = false;
    std::vector<std::string> solver_flags;
    /// Whether the verdicts of the first seed are checked.
    bool checks = true;
    TrialLimits limits;

    /// The SQLite file. Runs that it has already are not made again.
    std::filesystem::path store;
    /// That of an earlier bench, which the runs are then compared with, or empty.
    std::filesystem::path baseline;
    /// The cptrace that makes the runs.
    std::filesystem::path program;
    /// 0 is one for each core, or on a cluster as many as it allows.
    std::uint32_t jobs = 0;
    /// Its folder is beside the store, unless it is set.
    std::optional<SlurmOptions> slurm;

    /// Setting it gives the result so far.
    const std::atomic<bool>* stop = nullptr;
    /// These may be called on another thread. The first is told the runs made and planned.
    std::function<void(std::uint64_t, std::uint64_t)> on_progress =
        [](std::uint64_t /*made*/, std::uint64_t /*planned*/) {};
    std::function<void(const std::string&)> on_note = [](const std::string& /*text*/) {};
};

/// A run that fails is part of the result. Throws Error for a request that cannot be met.
[[nodiscard]] BenchResult run_bench(const BenchRequest& request);

} // namespace cptrace
