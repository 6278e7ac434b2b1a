#include <cptrace/analyzers/tune/tuning.hpp>

#include <algorithm>
#include <tuple>

namespace cptrace {
namespace {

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
    return time_to_result(other) / (time_to_result(run) + time_to_result(other));
}

} // namespace

bool MeasuredGain::is_loss() const {
    constexpr double least_speed_up = 0.7;
    return comparison.fails_gate() || comparison.speed_up.value_or(1) < least_speed_up;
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

bool is_reliable(std::span<const MeasuredGain> gains) {
    const auto is_gain = [](const MeasuredGain& each) {
        return each.comparison.verdict == BenchComparison::Verdict::better;
    };
    return std::ranges::any_of(gains, is_gain) &&
           std::ranges::none_of(gains, &MeasuredGain::is_loss);
}

} // namespace cptrace
