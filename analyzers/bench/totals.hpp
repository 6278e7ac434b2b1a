// A bench's runs, gathered by contender and by data file.
#pragma once

#include <cptrace/analyzers/bench/comparison.hpp>

namespace cptrace {

struct BenchResult {
    /// By data file, then by seed, then by contender. It lacks the runs that were not made.
    std::vector<BenchRun> runs;
    std::vector<BenchComparison> comparisons;
    std::uint64_t planned = 0;
    /// Those that an earlier call had made.
    std::uint64_t resumed = 0;
    /// The file that has them.
    std::string store;

    [[nodiscard]] bool is_complete() const { return runs.size() == planned; }
};

/// One contender's runs on one data file.
struct RunGroup {
    Contender contender;
    std::string data;
    std::vector<const BenchRun*> runs;

    /// Of those that did not fail: the middle one, by result and then by time. May be null.
    [[nodiscard]] const BenchRun* median() const;
};

/// In the order of their first runs.
[[nodiscard]] std::vector<RunGroup> group_runs(std::span<const BenchRun> runs);

struct ContenderTotals {
    Contender contender;
    std::uint64_t runs = 0;
    /// Of the runs that were solved, ascending.
    std::vector<double> solve_times;
    /// Summed over its runs, the costliest first.
    std::vector<BenchRun::Line> lines;
    double sampled_seconds = 0;
};

[[nodiscard]] std::vector<ContenderTotals> totals_by_contender(std::span<const BenchRun> runs);

} // namespace cptrace
