#include <cptrace/workflows/tune/confirmation.hpp>

#include <cptrace/analyzers/bench/totals.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::tuning {
namespace {

/// Both lists have the same data files and seeds. A file on which the base fails is left out.
std::vector<MeasuredGain> gains_between(const std::vector<BenchRun>& before,
                                        const std::vector<BenchRun>& after,
                                        const DataSplit& split) {
    const std::vector<RunGroup> old = group_runs(before);
    const std::vector<RunGroup> now = group_runs(after);
    std::vector<MeasuredGain> gains;
    for (std::size_t at = 0; at < now.size(); ++at) {
        const std::optional<BenchComparison> comparison = compare_runs(old[at].runs, now[at].runs);
        if (comparison && old[at].median() != nullptr) {
            gains.push_back({*comparison, split.is_held_out(now[at].data), *old[at].median(),
                             *now[at].median()});
        }
    }
    return gains;
}

std::string why_not_believed(const std::vector<MeasuredGain>& gains) {
    const auto loss = std::ranges::find_if(gains, &MeasuredGain::is_loss);
    return loss == gains.end()             ? "its gain was within the noise"
           : loss->comparison.data.empty() ? "it was worse on other seeds"
                                           : "it was worse on " + loss->comparison.data;
}

} // namespace

std::optional<Confirmed> confirm(Arena& arena, const DataSplit& split, const Candidate& base,
                                 const std::vector<Candidate>& finalists, std::uint32_t attempt,
                                 std::vector<std::string>& notes) {
    constexpr std::size_t most_tried = 3;
    // Runs often end before their limit, so the estimate may be somewhat over.
    constexpr double leeway = 0.8;
    const Round round = split.confirmation(attempt);
    for (std::size_t at = 0; at < std::min(finalists.size(), most_tried); ++at) {
        const std::vector pair{base, finalists[at]};
        const bool has_time = leeway * arena.cost(pair, round) < arena.seconds_left();
        const auto runs =
            has_time ? arena.run(pair, round, "Confirming") : std::vector<std::vector<BenchRun>>(2);
        Candidate own = finalists[at];
        own.changes.erase(own.changes.begin(), own.changes.begin() + std::ssize(base.changes));
        if (!arena.fault_of(finalists[at]).empty()) {
            continue;
        }
        if (runs[0].empty() || runs[1].empty()) {
            notes.push_back("There was no time left to confirm: " + own.description() + ".");
            break;
        }
        Confirmed result{own, gains_between(runs[0], runs[1], split)};
        if (is_reliable(result.gains)) {
            for (const BenchRun& run : runs[1]) {
                result.solutions += run.solutions;
                result.solutions_accepted += run.solutions_accepted;
            }
            return result;
        }
        notes.push_back(fmt::format("Not confirmed, since {}: {}.", why_not_believed(result.gains),
                                    own.description()));
    }
    return std::nullopt;
}

} // namespace cptrace::tuning
