#include <cptrace/analyzers/solutions/interchange.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace cptrace {
namespace {

constexpr double score_rounding = 1e-9;

/// The finaliser of SplitMix64.
std::uint64_t hash_of_value(std::size_t axis, std::int64_t value) {
    std::uint64_t hash = static_cast<std::uint64_t>(value) + (axis + 1) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ (hash >> 30U)) * 0xbf58476d1ce4e5b9U;
    hash = (hash ^ (hash >> 27U)) * 0x94d049bb133111ebU;
    return hash ^ (hash >> 31U);
}

std::strong_ordering compare_but_for(std::size_t skipped, Box a, Box b) {
    for (std::size_t axis = 0; axis < a.size(); ++axis) {
        if (axis != skipped && a[axis].low != b[axis].low) {
            return a[axis].low <=> b[axis].low;
        }
    }
    return std::strong_ordering::equal;
}

} // namespace

Interchange::Interchange(const Boxes& solutions, const Scoring& scoring)
    : solutions_(solutions), scoring_(scoring), hashes_(solutions.size()) {
    for (std::size_t at = 0; at < solutions.size(); ++at) {
        for (std::size_t axis = 0; axis < solutions.axes(); ++axis) {
            hashes_[at] += hash_of_value(axis, solutions[at][axis].low);
        }
    }
}

// From here on a cost is negated, so that more is better.
std::optional<double> Interchange::demand_of(double score) const {
    const auto& [scores, are_costs, tolerance, threshold] = scoring_;
    if (threshold && score < (are_costs ? -*threshold : *threshold) - score_rounding) {
        return std::nullopt;
    }
    const double demand = !tolerance  ? score
                          : are_costs ? score - *tolerance
                                      : std::min(score, *tolerance);
    return are_costs || demand > 0 ? std::optional(demand) : std::nullopt;
}

std::vector<std::vector<bool>>
Interchange::replacements(std::size_t axis, const std::vector<std::int64_t>& values) const {
    // Solutions that differ only on this axis come together.
    std::vector<std::pair<std::uint64_t, std::size_t>> order(solutions_.size());
    for (std::size_t at = 0; at < order.size(); ++at) {
        order[at] = {hashes_[at] - hash_of_value(axis, solutions_[at][axis].low), at};
    }
    const auto is_before = [&](const auto& a, const auto& b) {
        return a.first != b.first
                   ? a.first < b.first
                   : std::is_lt(compare_but_for(axis, solutions_[a.second], solutions_[b.second]));
    };
    std::ranges::sort(order, is_before);
    std::vector<std::size_t> demands(values.size());
    std::vector<std::vector<std::size_t>> met(values.size(), demands);
    for (auto next = order.begin(); next != order.end();) {
        std::map<std::size_t, double> best;
        for (const auto first = next; next != order.end() && !is_before(*first, *next); ++next) {
            const double own = scoring_.scores.empty() ? 1 : scoring_.scores[next->second];
            const double score = scoring_.are_costs ? -own : own;
            const auto value = std::ranges::lower_bound(values, solutions_[next->second][axis].low);
            double& kept = best.try_emplace(value - values.begin(), score).first->second;
            kept = std::max(kept, score);
        }
        for (const auto& [value, score] : best) {
            if (const std::optional<double> demand = demand_of(score)) {
                ++demands[value];
                for (const auto& [other, offered] : best) {
                    met[value][other] += offered >= *demand - score_rounding ? 1 : 0;
                }
            }
        }
    }
    std::vector<std::vector<bool>> result(values.size());
    for (std::size_t value = 0; value < values.size(); ++value) {
        for (const std::size_t count : met[value]) {
            result[value].push_back(count == demands[value]);
        }
    }
    return result;
}

std::optional<std::vector<std::vector<std::int64_t>>> Interchange::on(std::size_t axis) const {
    std::set<std::int64_t> seen;
    for (std::size_t at = 0; at < solutions_.size(); ++at) {
        if (seen.insert(solutions_[at][axis].low); seen.size() > most_interchanged_values) {
            return std::nullopt;
        }
    }
    const std::vector<std::int64_t> values(seen.begin(), seen.end());
    const std::vector<std::vector<bool>> replaces = replacements(axis, values);
    std::map<std::int64_t, std::vector<std::int64_t>> partners;
    for (std::size_t a = 0; a < values.size(); ++a) {
        for (std::size_t b = 0; b < values.size(); ++b) {
            if (replaces[a][b] && replaces[b][a]) {
                partners[values[a]].push_back(values[b]);
            }
        }
    }
    std::vector<std::vector<std::int64_t>> sets;
    for (const auto& [value, own] : partners) {
        const bool is_class = std::ranges::all_of(
            own, [&, &mine = own](std::int64_t other) { return partners.at(other) == mine; });
        if (is_class && own.size() > 1 && own[0] == value) {
            sets.push_back(own);
        }
        for (const std::int64_t other : own) {
            if (!is_class && other > value) {
                sets.push_back({value, other});
            }
        }
    }
    return sets;
}

} // namespace cptrace
