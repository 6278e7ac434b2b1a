#include <cptrace/solvers/rules/tables/learning/bounds_rules.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/ids.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::rules {
namespace {

constexpr int most_rounds = 100;
/// With these two, a rule's sum fits in 64 bits.
constexpr std::int64_t largest_term = std::int64_t{1} << 50U;
constexpr std::size_t most_terms = 1000;

std::string term_text(const BoundTerm& term, const std::string& column) {
    const std::string bound = fmt::format("{}({})", term.end == End::min ? "min" : "max", column);
    const auto shifted = [&](std::int64_t by) {
        return by == 0 ? bound : fmt::format("({}{:+})", bound, by);
    };
    const char sign = term.weight < 0 ? '-' : '+';
    const std::int64_t size = std::abs(term.weight);
    if (term.form == Template::rational) {
        return fmt::format(term.weight < 0 ? fmt::runtime("+ ({})/{}") : fmt::runtime("+ {}/{}"),
                           term.weight, shifted(1 - term.origin));
    }
    if (term.form == Template::steps) {
        return fmt::format("{} {}*[{} <= {}]", sign, size, bound, term.parameter);
    }
    return fmt::format("{} {}*{}/{}", sign, size, shifted(-term.origin), term.parameter);
}

bool is_between(std::int64_t value, std::int64_t low, std::int64_t high) {
    return low <= value && value <= high;
}

BoundTerm term_in(Tuple row, const BoundsRule& rule, const Box& hull) {
    if (!is_between(row[2], 1, template_names.size()) || !is_between(row[3], 1, std::ssize(hull)) ||
        !is_between(row[4], 0, 1) || rule.terms.size() == most_terms) {
        throw Error("has no such template, column or end, or too many terms");
    }
    const BoundTerm term{static_cast<Template>(row[2] - 1),
                         static_cast<std::size_t>(row[3] - 1),
                         static_cast<End>(row[4]),
                         row[5],
                         row[6],
                         row[7]};
    const Range values = hull[term.column];
    if (!is_between(term.origin, -largest_cell, values.low)) {
        throw Error("was learned for a table with other values");
    }
    if (term.form == Template::linear &&
        (term.parameter < 1 ||
         std::abs(term.weight) > largest_term / (values.high - term.origin + 1))) {
        throw Error("has a weight or a divisor that is out of range");
    }
    if (term.weight * term.monotone_sign(rule.end) < 0) {
        throw Error("is not monotone");
    }
    return term;
}

void add_rule_row(BoundsRules& rules, Tuple row, const Box& hull) {
    if (!is_between(row[0], 1, std::ssize(hull)) || !is_between(row[1], 0, 1) ||
        !is_between(row[5], -largest_term, largest_term)) {
        throw Error("has a column, an end or a weight that is out of range");
    }
    const BoundsRule started{static_cast<std::size_t>(row[0] - 1), static_cast<End>(row[1]),
                             row[5]};
    if (row[2] == 0) {
        return rules.push_back(started);
    }
    if (rules.empty() || rules.back().column != started.column || rules.back().end != started.end) {
        throw Error("does not follow the constant of its rule");
    }
    rules.back().terms.push_back(term_in(row, rules.back(), hull));
}

} // namespace

bool narrow(const BoundsRules& rules, Box& box) {
    Box before;
    for (int round = 0; round < most_rounds && before != box; ++round) {
        before = box;
        for (const BoundsRule& rule : rules) {
            Range& range = box[rule.column];
            if (rule.end == End::min) {
                range.low = std::max(range.low, rule.bound_in(box));
            } else {
                range.high = std::min(range.high, rule.bound_in(box));
            }
            if (range.low > range.high) {
                return false;
            }
        }
    }
    return true;
}

std::size_t lost_tuples(const BoundsRules& rules, const NumberTable& table) {
    std::size_t lost = 0;
    for (std::size_t i = 0; i < table.size(); ++i) {
        Box box = point(table.row(i));
        lost += narrow(rules, box) ? 0 : 1;
    }
    return lost;
}

std::string describe(const BoundsRule& rule, std::span<const std::string> columns) {
    std::string text = fmt::format("{} {} {}", columns[rule.column],
                                   rule.end == End::min ? ">=" : "<=", rule.constant);
    for (const BoundTerm& term : rule.terms) {
        text += " " + term_text(term, columns[term.column]);
    }
    return text;
}

std::vector<std::int64_t> rule_rows(const BoundsRules& rules) {
    std::vector<std::int64_t> rows;
    for (const BoundsRule& rule : rules) {
        const auto column = static_cast<std::int64_t>(rule.column + 1);
        rows.insert(rows.end(), {column, number(rule.end), 0, 0, 0, rule.constant, 0, 0});
        for (const BoundTerm& term : rule.terms) {
            rows.insert(rows.end(), {column, number(rule.end), number(term.form) + 1,
                                     static_cast<std::int64_t>(term.column + 1), number(term.end),
                                     term.weight, term.parameter, term.origin});
        }
    }
    return rows;
}

BoundsRules rules_in(Tuple rows, const NumberTable& table) {
    if (rows.size() % rule_row_width != 0) {
        throw Error(fmt::format("each row of its rules needs {} values", rule_row_width));
    }
    BoundsRules rules;
    for (std::size_t first = 0; first < rows.size(); first += rule_row_width) {
        try {
            add_rule_row(rules, rows.subspan(first, rule_row_width), table.hull());
        } catch (const Error& error) {
            throw Error(fmt::format("row {} of its rules {}. Run `cptrace rules learn` again",
                                    first / rule_row_width + 1, error.what()));
        }
    }
    if (const std::size_t lost = lost_tuples(rules, table); lost > 0) {
        throw Error(fmt::format(
            "its rules reject {} of the table's rows. Run `cptrace rules learn` again", lost));
    }
    return rules;
}

} // namespace cptrace::rules
