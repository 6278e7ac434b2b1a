// One measured run, which a process of its own makes. It is described in a file, and so is its
// result, so that it can run on another machine.
#pragma once

#include <cptrace/analyzers/bench/bench_run.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>

#include <atomic>

namespace cptrace {

/// 0 is no limit.
struct TrialLimits {
    /// In milliseconds.
    std::uint64_t processor = 60'000;
    std::uint64_t nodes = 0;
    /// In bytes of address space, for each of its processes.
    std::uint64_t memory = std::uint64_t{4} << 30U;

    /// By the clock, in milliseconds: for compiling, and for a solver that hangs without working.
    [[nodiscard]] std::uint64_t compiling() const;
    [[nodiscard]] std::uint64_t solving() const;
};

/// What the trial of a changed model has beyond any other. The limits are by the clock, in
/// milliseconds.
struct TrialVariant {
    /// What the original has in place of the model's `replaced` and `flags`.
    std::map<std::string, std::string> original;
    std::vector<std::string> original_flags;
    /// Each file is read if it is there, and else written.
    std::filesystem::path flatzinc;
    std::filesystem::path original_flatzinc;
    std::uint64_t compile_limit = 0;
    /// With 0, no solution is checked.
    std::uint64_t check_limit = 0;
};

struct BenchTrial {
    /// Only its contender, data and seed are set.
    BenchRun run;
    flatzinc::ModelRequest model;
    /// The folder that the model's paths are relative to.
    std::filesystem::path folder;
    TrialLimits limits;
    bool free_search = false;
    std::vector<std::string> solver_flags;
    bool checks = false;
    /// Equal for trials that have the same names, contents and options. It can name a file.
    std::string key;
    std::optional<TrialVariant> variant;

    /// By the clock. A trial that takes longer is stuck. 0 is no limit.
    [[nodiscard]] std::uint64_t longest_milliseconds() const;
};

/// A trial's file in a folder, and that of its result.
[[nodiscard]] std::filesystem::path trial_file(const std::filesystem::path& folder,
                                               const std::string& key);
[[nodiscard]] std::filesystem::path result_file(const std::filesystem::path& trial);

/// Makes the trial of this file in this process, which it limits and moves to the trial's folder.
/// Writes the result, which may be a failure. Throws Error if it cannot.
void make_trial(const std::filesystem::path& file);

/// Has `program trial FILE` do that. A crash or a hang becomes a failed result. If `stop` is set
/// meanwhile, there is no result. Throws Error.
void supervise_trial(const std::filesystem::path& program, const std::filesystem::path& file,
                     const std::atomic<bool>& stop);

} // namespace cptrace
