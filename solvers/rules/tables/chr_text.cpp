// A table's constraint carries a copy of its variables' domains. That gives each rule one head, so
// that the rules still fire when two variables are the same, or have the same value.
#include <cptrace/solvers/rules/tables/chr_text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::rules {
namespace {

constexpr std::string_view opening = R"(% The minimal {} rules of: {}.
%
% dom(X, Values) keeps X within some values, and without(X, Values) removes some.
% labelling(Variables) tries each value that is left.
:- encoding(utf8).
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(guard_simplification, off).
:- chr_option(check_impossible_rules, off).
:- chr_constraint dom/2, without/2, label/1, {}.

dom(X, Values) <=> nonvar(X) | memberchk(X, Values).
dom(_, []) <=> fail.
dom(X, [Value]) <=> X = Value.
dom(X, Old) \ dom(X, New) <=> subset(Old, New) | true.
dom(X, New), dom(X, Old) <=> intersection(Old, New, Both), dom(X, Both).

without(X, Values) <=> nonvar(X) | \+ memberchk(X, Values).
dom(X, Old) \ without(X, Values) <=> intersection(Values, Old, []) | true.
dom(X, Old), without(X, Values) <=> subtract(Old, Values, New), dom(X, New).

label(X) <=> nonvar(X) | true.
dom(X, Values) \ label(X) <=> member(X, Values).
labelling(Variables) :- maplist(label, Variables).
)";

/// What the program uses, and what SWI-Prolog will not have defined again.
constexpr std::string_view taken_names =
    " dom without label labelling member memberchk subset subtract intersection maplist is length "
    "sort msort keysort arg functor compare call write format var nonvar atom number integer float "
    "atomic compound callable ground once ignore catch throw findall forall between succ plus "
    "open close read print op table dynamic rules handler constraints public initialization assert "
    "retract clause halt true fail false nl tab name ";

bool is_word_character(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/// Whether Prolog reads it as a number that no other such text stands for.
bool is_plain_number(std::string_view text) {
    const auto is_digits = [](std::string_view part) {
        return !part.empty() && part.find_first_not_of("0123456789") == std::string_view::npos;
    };
    const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
    const std::string_view whole = digits.substr(0, digits.find('.'));
    if (!is_digits(whole) || (whole.size() > 1 && whole[0] == '0') || text == "-0") {
        return false;
    }
    const std::string_view fraction = digits.substr(std::min(whole.size() + 1, digits.size()));
    return whole == digits || (is_digits(fraction) && digits.size() <= 16 &&
                               (fraction.size() == 1 || !fraction.ends_with('0')));
}

std::string value_text(const std::string& value) {
    if (is_plain_number(value) ||
        (value[0] >= 'a' && value[0] <= 'z' && std::ranges::all_of(value, is_word_character))) {
        return value;
    }
    std::string quoted = "'";
    for (const char c : value) {
        quoted += c == '\'' || c == '\\'               ? std::string{'\\', c}
                  : static_cast<unsigned char>(c) < 32 ? fmt::format("\\x{:x}\\", int{c})
                                                       : std::string{c};
    }
    return quoted + "'";
}

class TableWriter {
public:
    explicit TableWriter(const NamedRules& constraint)
        : constraint_(constraint), columns_(constraint.table.columns()) {
        std::set<std::string> names{"Now", "Both"};
        bool usable = true;
        for (const TableColumn& column : columns_) {
            std::string& name = variables_.emplace_back(column.name);
            std::ranges::replace(name, ' ', '_');
            name[0] = name[0] >= 'a' && name[0] <= 'z' ? name[0] - 'a' + 'A' : name[0];
            usable = usable && name[0] >= 'A' && name[0] <= 'Z' &&
                     std::ranges::all_of(name, is_word_character) && names.insert(name).second &&
                     names.insert("Dom" + name).second;
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            variables_[i] = usable ? variables_[i] : fmt::format("X{}", i + 1);
            domains_.push_back("Dom" + variables_[i]);
        }
    }

    void write(std::string& text) const {
        Words whole;
        text += fmt::format("\n{}({}) :-\n", constraint_.name, fmt::join(variables_, ", "));
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            whole.push_back(list(i, columns_[i].all()));
            text += fmt::format("    dom({}, {}),\n", variables_[i], whole[i]);
        }
        text += fmt::format("    {}.\n\n", head(variables_, whole));
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            text += refreshing(i);
        }
        text += "\n";
        for (std::size_t i = 0; i < constraint_.rules.size(); ++i) {
            text +=
                fmt::format("{}_{} @ {}.\n", constraint_.name, i + 1, rule(constraint_.rules[i]));
        }
        text += fmt::format("\n{} <=> true.\n",
                            head(Words(columns_.size(), "_"), Words(columns_.size(), "[_]")));
    }

private:
    using Words = std::vector<std::string>;

    [[nodiscard]] std::string list(std::size_t column, Mask mask) const {
        Words values;
        for_each_bit(mask, [&](std::size_t at) {
            values.push_back(value_text(columns_[column].values[at]));
        });
        return fmt::format("[{}]", fmt::join(values, ","));
    }

    [[nodiscard]] std::string head(const Words& variables, const Words& domains) const {
        return fmt::format("{}_rules({}, {})", constraint_.name, fmt::join(variables, ", "),
                           fmt::join(domains, ", "));
    }

    /// The two rules that keep one copied domain up to date.
    [[nodiscard]] std::string refreshing(std::size_t column) const {
        const auto with = [&](const std::string& domain) {
            Words domains = domains_;
            domains[column] = domain;
            return head(variables_, domains);
        };
        return fmt::format("{0} <=>\n    nonvar({1}), {2} \\== [{1}] | {3}.\n"
                           "dom({1}, Now) \\ {0} <=>\n"
                           "    intersection({2}, Now, Both), Both \\== {2} | {4}.\n",
                           head(variables_, domains_), variables_[column], domains_[column],
                           with("[" + variables_[column] + "]"), with("Both"));
    }

    [[nodiscard]] std::string rule(const TableRule& rule) const {
        Words variables(columns_.size(), "_");
        Words domains(columns_.size(), "_");
        Words guard;
        Words body;
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            const Mask allowed = columns_[i].all() & ~rule.premise[i];
            if (rule.premise[i] != 0 && std::has_single_bit(allowed)) {
                domains[i] = list(i, allowed);
            } else if (rule.premise[i] != 0) {
                domains[i] = domains_[i];
                guard.push_back(fmt::format("subset({}, {})", domains_[i], list(i, allowed)));
            } else if (rule.conclusion[i] != 0) {
                variables[i] = variables_[i];
                body.push_back(
                    fmt::format("without({}, {})", variables_[i], list(i, rule.conclusion[i])));
            }
        }
        return fmt::format("{} ==> {}{}{}", head(variables, domains), fmt::join(guard, ", "),
                           guard.empty() ? "" : " | ", fmt::join(body, ", "));
    }

    const NamedRules& constraint_;
    const std::vector<TableColumn>& columns_;
    Words variables_;
    Words domains_;
};

} // namespace

std::string constraint_name(std::string_view wanted) {
    std::string name;
    for (const char c : wanted) {
        if (is_word_character(c)) {
            name += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        } else if (!name.empty() && !name.ends_with('_')) {
            name += '_';
        }
    }
    name.erase(name.find_last_not_of('_') + 1);
    if (name.empty() || name[0] < 'a') {
        name.insert(0, name.empty() ? "table" : "table_");
    }
    const bool taken = taken_names.find(" " + name + " ") != std::string_view::npos;
    return taken || name.ends_with("_rules") ? name + "_table" : name;
}

std::string chr_program(std::span<const NamedRules> constraints, RuleKind kind) {
    std::vector<std::string> names;
    std::vector<std::string> declared;
    for (const NamedRules& each : constraints) {
        names.push_back(fmt::format("{}/{}", each.name, each.table.columns().size()));
        declared.push_back(fmt::format("{}_rules/{}", each.name, 2 * each.table.columns().size()));
    }
    std::string text = fmt::format(opening, kind == RuleKind::equality ? "equality" : "membership",
                                   fmt::join(names, ", "), fmt::join(declared, ", "));
    for (const NamedRules& each : constraints) {
        TableWriter(each).write(text);
    }
    return text;
}

} // namespace cptrace::rules
