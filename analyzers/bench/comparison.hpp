// Says whether one contender is better than another on a data file, from runs that share seeds.
#pragma once

#include <cptrace/analyzers/bench/bench_run.hpp>

#include <array>
#include <span>

namespace cptrace {

struct BenchComparison {
    enum class Verdict : std::uint8_t { same, better, worse, different_answer };

    Contender contender;
    /// What it is compared with, which may be in an earlier bench.
    Contender reference;
    bool with_baseline = false;
    std::string data;
    Verdict verdict = Verdict::same;
    /// The number of seeds that both have runs for.
    std::size_t pairs = 0;
    /// The geometric mean of the reference's time over the contender's. Nothing if no pair has
    /// one, as when neither found a solution.
    std::optional<double> speed_up;
    /// Whether a limit came before some run had caught up, so that the true ratio is further
    /// from 1.
    bool is_censored = false;
    /// Of a different answer or a failed run.
    std::string reason;

    [[nodiscard]] bool fails_gate() const { return verdict >= Verdict::worse; }
};

inline constexpr std::array<std::string_view, 4> bench_verdict_names{"same", "better", "worse",
                                                                     "different-answer"};

/// Empty if the answers can all be true of one problem.
[[nodiscard]] std::string disagreement(std::span<const BenchRun* const> reference,
                                       std::span<const BenchRun* const> runs);

/// Each list has one contender's runs on one data file. docs/bench.md gives the method. Nothing if
/// no seed has two runs of which one did not fail.
[[nodiscard]] std::optional<BenchComparison>
compare_runs(std::span<const BenchRun* const> reference, std::span<const BenchRun* const> runs);

/// Compares each contender with the first, on each data file.
[[nodiscard]] std::vector<BenchComparison> compare_with_first(std::span<const BenchRun> runs);
/// Compares each contender with the baseline's of the same model and solver. If the baseline has
/// one model or one solver, that serves for any.
[[nodiscard]] std::vector<BenchComparison> compare_with_baseline(std::span<const BenchRun> baseline,
                                                                 std::span<const BenchRun> runs);

} // namespace cptrace
