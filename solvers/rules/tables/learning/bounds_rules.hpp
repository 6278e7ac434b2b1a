// Rules that bound one column of a table by a sum over the bounds of the others.
#pragma once

#include <cptrace/solvers/rules/tables/learning/number_table.hpp>

#include <array>

namespace cptrace::rules {

enum class Template : std::uint8_t { linear, rational, steps };
inline constexpr std::array<std::string_view, 3> template_names{"linear", "rational", "steps"};

enum class End : std::uint8_t { min, max };

[[nodiscard]] inline std::int64_t end_of(Range range, End end) {
    return end == End::min ? range.low : range.high;
}

/// With v for that end of that column, and d for `v - origin`, it stands for
///   linear:    weight * d / parameter, rounded towards 0
///   rational:  weight / (d + 1), rounded down
///   steps:     weight if v <= parameter, and else 0
struct BoundTerm {
    Template form = Template::linear;
    std::size_t column = 0;
    End end = End::min;
    std::int64_t weight = 0;
    std::int64_t parameter = 0;
    std::int64_t origin = 0;

    [[nodiscard]] std::int64_t at(std::int64_t bound) const {
        if (form == Template::steps) {
            return bound <= parameter ? weight : 0;
        }
        const std::int64_t distance = bound - origin;
        return form == Template::linear ? weight * distance / parameter
                                        : (weight - (weight < 0 ? distance : 0)) / (distance + 1);
    }

    /// The sign of the weights with which a smaller box never loosens this end of another column.
    [[nodiscard]] std::int64_t monotone_sign(End bounded) const {
        return (end == bounded) == (form == Template::linear) ? 1 : -1;
    }
};

/// That end of that column is no further out than the constant plus the terms.
struct BoundsRule {
    std::size_t column = 0;
    End end = End::min;
    std::int64_t constant = 0;
    std::vector<BoundTerm> terms;

    /// The box must lie within the table's hull.
    [[nodiscard]] std::int64_t bound_in(const Box& box) const {
        std::int64_t sum = constant;
        for (const BoundTerm& term : terms) {
            sum += term.at(end_of(box[term.column], term.end));
        }
        return sum;
    }
};

using BoundsRules = std::vector<BoundsRule>;

/// Applies the rules until they rest, or for 100 rounds. False if they leave nothing.
[[nodiscard]] bool narrow(const BoundsRules& rules, Box& box);

/// The rows that the rules reject. Monotone rules that reject none lose none from any box.
[[nodiscard]] std::size_t lost_tuples(const BoundsRules& rules, const NumberTable& table);

/// Such as `x >= 3 + 7*min(y)/20`.
[[nodiscard]] std::string describe(const BoundsRule& rule, std::span<const std::string> columns);

/// As FlatZinc holds them, in rows of so many numbers: the rule's column from 1 and its end, the
/// template from 1, and the term's column, end, weight, parameter and origin. A row with the
/// template 0 starts a rule, and its weight is the constant.
inline constexpr std::size_t rule_row_width = 8;
[[nodiscard]] std::vector<std::int64_t> rule_rows(const BoundsRules& rules);
/// Throws Error unless the rules are monotone, cannot overflow, and lose no row of the table.
[[nodiscard]] BoundsRules rules_in(Tuple rows, const NumberTable& table);

} // namespace cptrace::rules
