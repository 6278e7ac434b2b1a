#include <cptrace/solvers/rules/tables/learning/predicate_text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::rules {
namespace {

/// MiniZinc's keywords, and the names that the predicate's body uses.
constexpr std::string_view taken_names =
    " ann annotation any array bool case constraint default diff div else elseif endif enum false "
    "float function if in include infinity int intersect let list maximize minimize mod not of op "
    "opt output par predicate record satisfy set solve string subset superset symdiff test then "
    "true tuple type union var variant_record where xor table table_by_bounds ";

bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

} // namespace

std::string identifier_like(std::string_view name) {
    std::string plain;
    for (const char c : name) {
        if (is_letter(c) || (c >= '0' && c <= '9')) {
            plain += c;
        } else if (!plain.empty() && !plain.ends_with('_')) {
            plain += '_';
        }
    }
    if (plain.empty() || !is_letter(plain.front())) {
        return "x" + plain;
    }
    return taken_names.find(" " + plain + " ") == std::string_view::npos ? plain : plain + "_";
}

std::vector<std::string> identifiers_like(std::span<const std::string> names) {
    std::vector<std::string> identifiers;
    for (const std::string& name : names) {
        std::string identifier = identifier_like(name);
        while (std::ranges::count(identifiers, identifier) > 0) {
            identifier += std::to_string(identifiers.size() + 1);
        }
        identifiers.push_back(identifier);
    }
    return identifiers;
}

std::string predicate_text(const std::string& name, std::span<const std::string> columns,
                           const NumberTable& table, const BoundsRules& rules) {
    std::string text =
        fmt::format("% Written by `cptrace rules learn`. Learn it again if the table changes.\n"
                    "include \"table_by_bounds.mzn\";\n\n"
                    "predicate {}(var int: {}) =\n  table_by_bounds([{}], [|\n",
                    name, fmt::join(columns, ", var int: "), fmt::join(columns, ", "));
    for (std::size_t i = 0; i < table.size(); ++i) {
        text += fmt::format("    {}{}\n", fmt::join(table.row(i), ", "),
                            i + 1 < table.size() ? " |" : "");
    }
    text += "  |], [\n";
    for (const BoundsRule& rule : rules) {
        text += fmt::format("    % {}\n", describe(rule, columns));
        const std::vector<std::int64_t> rows = rule_rows({rule});
        for (Tuple rest = rows; !rest.empty(); rest = rest.subspan(rule_row_width)) {
            text += fmt::format("    {},\n", fmt::join(rest.first(rule_row_width), ", "));
        }
    }
    return text + "  ]);\n";
}

} // namespace cptrace::rules
