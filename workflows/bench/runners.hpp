// The places where trials can run: this machine, and a Slurm cluster.
#pragma once

#include <cptrace/workflows/bench/trial.hpp>

#include <functional>
#include <span>

namespace cptrace {

/// The functions that take it throw Error. They return once each trial has its result, or soon
/// after `stop` is set, and leave nothing running.
struct TrialBatch {
    std::span<const BenchTrial* const> trials;
    /// A cptrace, which makes each of them.
    std::filesystem::path program;
    /// How many may run at once. On a cluster, 0 leaves that to the cluster.
    std::uint32_t jobs = 1;
    const std::atomic<bool>& stop;
    /// Called for one result at a time, perhaps on another thread.
    std::function<void(const BenchTrial&, BenchRun)> on_result;
    std::function<void(const std::string&)> on_note;

    /// Passes on the result of the trial that has this file, and removes both files. Returns false
    /// if there is none yet.
    [[nodiscard]] bool collect(const BenchTrial& trial, const std::filesystem::path& file) const;
};

void run_locally(const TrialBatch& batch);

struct SlurmOptions {
    /// Either may be empty.
    std::string partition;
    std::string account;
    /// Whether to reserve the trials' limit of memory, and not take the cluster's default.
    bool reserves_memory = false;
    /// For the jobs' files. The cluster's nodes must see it, and results that an earlier call has
    /// left there are taken.
    std::filesystem::path folder;
};

void run_on_slurm(const TrialBatch& batch, const SlurmOptions& options);

/// What one job of an array does: it has `program` make the trials that a list names for it.
void run_job(const std::filesystem::path& program, const std::filesystem::path& list,
             std::uint64_t job);

} // namespace cptrace
