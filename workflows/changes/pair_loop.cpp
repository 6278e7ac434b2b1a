#include <cptrace/workflows/changes/pair_loop.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::tuning {
namespace {

using Indices = std::vector<flatzinc::Loop::Index>;

/// `A..B`, if the ranges are `A..B` or `A..B - 1`, and `i + 1..B`. Otherwise empty.
std::string triangle_of(const ModelText& text, const flatzinc::Loop::Index& first, Tokens second) {
    const std::vector<Tokens> outer = text.split(first.range, {".."});
    const std::vector<Tokens> inner = text.split(second, {".."});
    if (outer.size() != 2 || inner.size() != 2 || text.mentions(inner[1], first.name)) {
        return {};
    }
    const auto bare = [&](Tokens part) { return text.compact(text.without_brackets(part)); };
    const bool fits = bare(inner[0]) == fmt::format("{}+1", first.name) &&
                      (bare(outer[1]) == bare(inner[1]) || bare(outer[1]) == bare(inner[1]) + "-1");
    return fits ? text.source(outer[0]) + ".." + text.source(inner[1]) : "";
}

struct SortedConditions {
    /// On both of the pair, without blanks. Then on the first alone, and on neither.
    std::vector<std::string> both;
    std::vector<std::string> own;
    std::vector<std::string> others;
    /// Whether the second has the same conditions as the first.
    bool are_alike = true;
};

SortedConditions sort_conditions(const ModelText& text, const Indices& indices,
                                 const PairLoop& pair) {
    SortedConditions sorted;
    std::set<std::string> of_first;
    std::set<std::string> of_second;
    for (const flatzinc::Loop::Index& index : indices) {
        for (const Tokens condition : index.conditions) {
            const bool has_first = text.mentions(condition, pair.first);
            const bool has_second = text.mentions(condition, pair.second);
            const std::string written =
                fmt::format(fmt::runtime(text.has_connective(condition) ? "({})" : "{}"),
                            text.source(condition));
            if (has_first && has_second) {
                sorted.both.push_back(text.compact(text.without_brackets(condition)));
            } else if (has_first) {
                sorted.own.push_back(written);
                of_first.insert(text.compact(condition, pair.first, pair.second));
            } else if (has_second) {
                of_second.insert(text.compact(condition));
            } else {
                sorted.others.push_back(written);
            }
        }
    }
    sorted.are_alike = of_first == of_second;
    return sorted;
}

std::string where_clause(const std::vector<std::string>& conditions) {
    return conditions.empty() ? "" : fmt::format(" where {}", fmt::join(conditions, " /\\ "));
}

std::optional<PairLoop> pair_at(const ModelText& text, const Indices& indices, std::size_t at) {
    PairLoop pair{indices[at].name, indices[at + 1].name};
    const SortedConditions conditions = sort_conditions(text, indices, pair);
    const auto relates_by = [&](std::string_view sign) {
        return conditions.both.size() == 1 &&
               (conditions.both[0] == fmt::format("{}{}{}", pair.first, sign, pair.second) ||
                conditions.both[0] == fmt::format("{}{}{}", pair.second, sign, pair.first));
    };
    const bool is_square = text.compact(indices[at].range) == text.compact(indices[at + 1].range) &&
                           (relates_by("!=") || relates_by("<") || relates_by(">"));
    const std::string set = is_square ? text.source(indices[at].range)
                            : conditions.both.empty()
                                ? triangle_of(text, indices[at], indices[at + 1].range)
                                : "";
    std::vector<std::string> others;
    for (const flatzinc::Loop::Index& index : indices) {
        if (index.name == pair.first || index.name == pair.second) {
            continue;
        }
        if (text.mentions(index.range, pair.first) || text.mentions(index.range, pair.second)) {
            return std::nullopt;
        }
        others.push_back(fmt::format("{} in {}", index.name, text.source(index.range)));
    }
    if (set.empty() || !conditions.are_alike || (others.empty() && !conditions.others.empty())) {
        return std::nullopt;
    }
    pair.generator = fmt::format("{} in {}{}", pair.first, set, where_clause(conditions.own));
    pair.others = fmt::format("{}{}", fmt::join(others, ", "), where_clause(conditions.others));
    return pair;
}

} // namespace

std::optional<PairLoop> pair_loop(const ModelText& text, Tokens part) {
    constexpr std::size_t most_indices = 8;
    Indices indices;
    for (std::optional<flatzinc::Loop> loop;
         indices.size() <= most_indices && (loop = text.forall_of(part)); part = loop->body) {
        indices.insert(indices.end(), loop->indices.begin(), loop->indices.end());
    }
    const auto is_plain = [&](const flatzinc::Loop::Index& index) {
        return !index.is_assigned && !index.range.empty() &&
               std::ranges::count(indices, index.name, &flatzinc::Loop::Index::name) == 1;
    };
    if (indices.size() > most_indices || !std::ranges::all_of(indices, is_plain)) {
        return std::nullopt;
    }
    for (std::size_t at = 0; at + 1 < indices.size(); ++at) {
        if (std::optional<PairLoop> pair = pair_at(text, indices, at)) {
            pair->body = text.without_brackets(part);
            return pair;
        }
    }
    return std::nullopt;
}

} // namespace cptrace::tuning
