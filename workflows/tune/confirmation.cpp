#include <cptrace/workflows/tune/confirmation.hpp>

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
        if (std::optional<MeasuredGain> gain = gain_between(old[at], now[at])) {
            gain->is_held_out = split.is_held_out(now[at].data);
            gains.push_back(std::move(*gain));
        }
    }
    return gains;
}

std::string why_not_believed(const std::vector<MeasuredGain>& gains) {
    if (gains.empty()) {
        return "the runs to compare it with failed";
    }
    const auto loss = std::ranges::find_if(gains, &MeasuredGain::is_loss);
    if (loss == gains.end() && !repeats_on_held_out(gains)) {
        return "it gained nothing on the held-out data";
    }
    return loss == gains.end()             ? "its gain was within the noise"
           : loss->comparison.data.empty() ? "it was worse on other seeds"
                                           : "it was worse on " + loss->comparison.data;
}

/// Nothing if the budget does not allow it, or the candidate is thrown out.
std::optional<Confirmed> measure(Arena& arena, const DataSplit& split,
                                 const std::vector<Candidate>& pair, const Round& round) {
    // Runs often end before their limit, so the estimate may be somewhat over.
    constexpr double leeway = 0.8;
    if (leeway * arena.cost(pair, round) >= arena.seconds_left()) {
        return std::nullopt;
    }
    const auto runs = arena.run(pair, round, "Confirming");
    if (runs[0].empty() || runs[1].empty()) {
        return std::nullopt;
    }
    Confirmed result{pair[1], gains_between(runs[0], runs[1], split)};
    for (const BenchRun& run : runs[1]) {
        result.solutions += run.solutions;
        result.solutions_accepted += run.solutions_accepted;
    }
    return result;
}

/// A random search may win on some seeds and tie on the rest, and then needs more of them.
bool is_promising(const std::vector<MeasuredGain>& gains) {
    return !is_reliable(gains) && repeats_on_held_out(gains) &&
           std::ranges::none_of(gains, &MeasuredGain::is_loss) &&
           std::ranges::any_of(gains,
                               [](const MeasuredGain& each) { return each.wins > each.losses; });
}

} // namespace

std::optional<Confirmed> confirm(Arena& arena, const DataSplit& split, const Candidate& base,
                                 const std::vector<Candidate>& finalists, std::uint32_t attempt,
                                 std::vector<std::string>& notes) {
    constexpr std::size_t most_tried = 3;
    for (std::size_t at = 0; at < std::min(finalists.size(), most_tried); ++at) {
        const std::vector pair{base, finalists[at]};
        Round round = split.confirmation(attempt);
        std::optional<Confirmed> result = measure(arena, split, pair, round);
        while (result && is_promising(result->gains) &&
               round.seeds.size() < DataSplit::most_seeds) {
            round.seeds.push_back(round.seeds.back() + 1);
            std::optional<Confirmed> more = measure(arena, split, pair, round);
            if (!more) {
                break;
            }
            result = std::move(more);
        }
        Candidate own = finalists[at];
        own.changes.erase(own.changes.begin(), own.changes.begin() + std::ssize(base.changes));
        if (!arena.fault_of(finalists[at]).empty()) {
            continue;
        }
        if (result && is_reliable(result->gains)) {
            result->candidate = own;
            return result;
        }
        if (at == 0) {
            notes.push_back(fmt::format(
                "The winner of the race was not confirmed, since {}: {}.",
                result ? why_not_believed(result->gains) : "no time was left", own.description()));
        }
    }
    return std::nullopt;
}

} // namespace cptrace::tuning
