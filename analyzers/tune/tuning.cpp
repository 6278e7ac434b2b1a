#include <cptrace/analyzers/tune/tuning.hpp>

#include <cptrace/analyzers/bench/significance.hpp>

#include <algorithm>
#include <tuple>

namespace cptrace {
namespace {

constexpr double notable_ratio = 1.25;

/// With a few milliseconds added, which make no difference.
double time_to_result(const BenchRun& run) {
    constexpr double least = 0.02;
    return least + (run.is_solved() || run.improvements.empty() ? run.cpu_seconds
                                                                : run.improvements.back().seconds);
}

double point_against(const BenchRun& run, const BenchRun& other) {
    const auto standing = [](const BenchRun& each) {
        return std::tuple(each.error.empty(), each.is_solved(), each.has_solution());
    };
    if (standing(run) != standing(other)) {
        return standing(run) > standing(other) ? 1 : 0;
    }
    if (!run.is_solved() && !run.has_solution()) {
        return 0.5;
    }
    if (is_better(run.goal, run.objective, other.objective) ||
        is_better(run.goal, other.objective, run.objective)) {
        return is_better(run.goal, run.objective, other.objective) ? 1 : 0;
    }
    const double ratio = time_to_result(other) / time_to_result(run);
    return std::max(ratio, 1 / ratio) < notable_ratio ? 0.5 : ratio / (1 + ratio);
}

} // namespace

bool MeasuredGain::is_loss() const {
    constexpr double least_speed_up = 0.7;
    constexpr double negligible_seconds = 0.1;
    if (comparison.reason.empty() && after.is_solved() && after.cpu_seconds < negligible_seconds) {
        return false;
    }
    return comparison.fails_gate() || comparison.speed_up.value_or(1) < least_speed_up ||
           losses > wins + 1;
}

bool Tuning::is_complete() const {
    return std::ranges::none_of(changes, &ModelChange::gives_up_proofs);
}

std::vector<double> scores_of(std::span<const std::vector<BenchRun>> contenders) {
    std::vector<double> scores;
    for (const std::vector<BenchRun>& runs : contenders) {
        double points = 0;
        for (const std::vector<BenchRun>& others : contenders) {
            for (std::size_t at = 0; at < runs.size(); ++at) {
                points += point_against(runs[at], others[at]);
            }
        }
        scores.push_back(points / static_cast<double>(contenders.size() * runs.size()));
    }
    return scores;
}

bool is_instant(const BenchRun& run) {
    constexpr double seconds = 0.02;
    return run.is_solved() && run.cpu_seconds < seconds;
}

std::optional<MeasuredGain> gain_between(const RunGroup& before, const RunGroup& after) {
    const std::optional<BenchComparison> comparison = compare_runs(before.runs, after.runs);
    if (!comparison || before.median() == nullptr || after.median() == nullptr) {
        return std::nullopt;
    }
    MeasuredGain gain{
        .comparison = *comparison, .before = *before.median(), .after = *after.median()};
    for (const BenchRun* const run : after.runs) {
        const double ratio = compare_runs(before.runs, std::array{run})
                                 .value_or(BenchComparison())
                                 .speed_up.value_or(1);
        gain.wins += ratio >= notable_ratio ? 1 : 0;
        gain.losses += ratio <= 1 / notable_ratio ? 1 : 0;
    }
    return gain;
}

bool repeats_on_held_out(std::span<const MeasuredGain> gains) {
    const auto has_room = [](const MeasuredGain& each) {
        return each.is_held_out && !each.before.is_solved();
    };
    const auto has_won = [](const MeasuredGain& each) {
        return each.is_held_out && each.wins > each.losses;
    };
    return std::ranges::none_of(gains, has_room) || std::ranges::any_of(gains, has_won);
}

bool is_reliable(std::span<const MeasuredGain> gains) {
    std::size_t wins = 0;
    std::size_t losses = 0;
    bool is_better_somewhere = false;
    for (const MeasuredGain& gain : gains) {
        wins += gain.wins;
        losses += gain.losses;
        is_better_somewhere |= gain.comparison.verdict == BenchComparison::Verdict::better;
    }
    return (is_better_somewhere || wins_beyond_chance(wins, losses)) &&
           repeats_on_held_out(gains) && std::ranges::none_of(gains, &MeasuredGain::is_loss);
}

} // namespace cptrace
