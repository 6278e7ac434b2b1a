// What `tune` has tried, and what it has found.
#pragma once

#include <cptrace/analyzers/bench/totals.hpp>

namespace cptrace {

struct ModelChange {
    /// Such as `restarts`. docs/tune.md lists them.
    std::string kind;
    /// Such as `restart by restart_luby(100)`.
    std::string description;
    /// In the original, ascending.
    std::vector<std::uint32_t> lines;
    bool gives_up_proofs = false;
    bool drops_symmetric_solutions = false;
    bool is_only_for_given_data = false;
    /// Whether it rests on the model's word that a constraint is redundant.
    bool trusts_redundancy = false;
};

/// Two contenders on one data file, with seeds that played no part in the choice.
struct MeasuredGain {
    BenchComparison comparison;
    /// Whether this file played none either.
    bool is_held_out = false;
    /// The median runs.
    BenchRun before;
    BenchRun after;
    /// The seeds on which it is at least a quarter faster, and slower.
    std::size_t wins = 0;
    std::size_t losses = 0;

    /// Whether it is worse, or leans that way.
    [[nodiscard]] bool is_loss() const;
};

struct TuneAttempt {
    std::string description;
    BenchRun first_run;
    /// Why it was thrown out, or empty.
    std::string fault;
    /// Whether that was for a wrong answer.
    bool is_wrong = false;
};

struct Tuning {
    std::string model;
    /// Empty if nothing was written.
    std::string output;
    std::string own_solver;
    /// Of the model's text, and that text's changes as a unified diff.
    std::vector<ModelChange> changes;
    std::string diff;
    std::vector<MeasuredGain> gains;

    /// The best way to run the output. Its gains are against the output on `own_solver`.
    std::string solver;
    std::vector<std::string> flags;
    std::vector<ModelChange> flag_changes;
    std::vector<MeasuredGain> flag_gains;

    std::vector<TuneAttempt> attempts;
    std::uint64_t runs = 0;
    /// Of the runs of the results: all, and those that the original is known to accept.
    std::uint64_t solutions = 0;
    std::uint64_t solutions_accepted = 0;
    /// The limit of one run, and the time of the whole.
    double limit_seconds = 0;
    double seconds = 0;
    bool is_interrupted = false;
    std::vector<std::string> notes;

    [[nodiscard]] bool is_improved() const { return !gains.empty() || !flag_gains.empty(); }
    /// Whether the output's search can still prove an answer.
    [[nodiscard]] bool is_complete() const;
};

/// A score from 0 to 1 for each list, by how often its runs beat the others'. The lists have runs
/// for the same data files and seeds, in the same order. Equal results share a point by their
/// times.
[[nodiscard]] std::vector<double> scores_of(std::span<const std::vector<BenchRun>> contenders);

/// Whether it is solved so fast that no gain could be measured.
[[nodiscard]] bool is_instant(const BenchRun& run);

/// Each list has one contender's runs on one data file, with the same seeds. Nothing if the first
/// has only failed runs.
[[nodiscard]] std::optional<MeasuredGain> gain_between(const RunGroup& before,
                                                       const RunGroup& after);

/// Whether it wins on some held-out file, unless the original finishes on them all.
[[nodiscard]] bool repeats_on_held_out(std::span<const MeasuredGain> gains);

/// Whether that holds, no data file shows a loss, and the gain on one file or over all their seeds
/// is beyond noise.
[[nodiscard]] bool is_reliable(std::span<const MeasuredGain> gains);

} // namespace cptrace
