#include <cptrace/workflows/verify/shown_values.hpp>

#include <cptrace/solvers/minizinc/source/operands.hpp>
#include <cptrace/solvers/minizinc/source/source_expressions.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::Requirement;
using flatzinc::Tokens;
using flatzinc::TokenText;

constexpr std::size_t most_shown_operands = 10;

/// In a disjunction, say, a part may be undefined to no effect.
std::vector<flatzinc::PartialExpression> partial_parts(const Requirement& requirement) {
    const TokenText text = requirement.text();
    std::vector<flatzinc::PartialExpression> parts;
    if (comparison_in(text, requirement.place) || call_in(text, requirement.place)) {
        parts = partial_expressions_in(text, requirement.place);
        parts.resize(std::min(parts.size(), most_shown_operands));
    }
    return parts;
}

void add_indices(const flatzinc::RequirementStep& step, std::vector<Breach::Named>& indices) {
    const std::vector<std::string>& names = step.requirement->indices;
    std::size_t start = 0;
    for (std::size_t at = 0; at < names.size() && start < step.indices.size(); ++at) {
        start += names[at].size() + std::string_view(" = ").size();
        const std::size_t end =
            std::min(step.indices.size(),
                     at + 1 < names.size() ? step.indices.find(", " + names[at + 1] + " = ", start)
                                           : SIZE_MAX);
        indices.emplace_back(flatzinc::without_quotes(names[at]),
                             step.indices.substr(start, end - start));
        start = end + 2;
    }
}

std::string mirrored(std::string_view relation) {
    std::string result(relation);
    result[0] = result[0] == '<' ? '>' : result[0] == '>' ? '<' : result[0];
    return result;
}

} // namespace

std::pair<std::string, std::string> guarded(const Requirement& requirement) {
    return {requirement.guards.empty()
                ? "(("
                : fmt::format("((({})) -> (", fmt::join(requirement.guards, ") /\\ (")),
            "))"};
}

Breach violation_at(const flatzinc::ModelSource& source,
                    const std::vector<flatzinc::RequirementStep>& steps) {
    Breach violation{.item = piece_of(source, *steps[0].requirement->item)};
    for (const flatzinc::RequirementStep& step : steps) {
        const Requirement& each = *step.requirement;
        if (each.model == &source) {
            violation.part = piece_of(source, *each.item, each.place);
        }
        if (!each.item->name.empty()) {
            violation.within.emplace_back(each.item->name);
        }
        add_indices(step, violation.indices);
    }
    return violation;
}

std::vector<Tokens> ShownValues::shown(const Requirement& requirement) const {
    const TokenText text = requirement.text();
    std::vector<Tokens> parts;
    if (const auto comparison = comparison_in(text, requirement.place)) {
        parts = {comparison->left, comparison->right};
    }
    for (const Tokens operand : operands_in(text, requirement.place)) {
        const std::string own = text.whole_text(operand);
        if (requirement.model == &source_ && parts.size() < most_shown_operands &&
            std::ranges::count(requirement.indices, own) == 0 &&
            std::ranges::none_of(parts,
                                 [&](Tokens each) { return text.whole_text(each) == own; })) {
            parts.push_back(operand);
        }
    }
    return parts;
}

bool ShownValues::is_one_variable(const Requirement& requirement, Tokens part) const {
    const TokenText text = requirement.text();
    const flatzinc::DeclaredVariable* const variable = source_.variable(text.word(part.first));
    if (variable == nullptr || variable->base != flatzinc::DeclaredVariable::Base::ranged ||
        requirement.model != &source_ || requirement.locals.contains(variable->name)) {
        return false;
    }
    if (variable->index_sets.empty()) {
        return part.first + 1 == part.end;
    }
    // An index that is a set gives a slice.
    const std::vector<Tokens> indices = text.split({part.first + 2, part.end - 1}, {","});
    return text.word(part.first + 1) == "[" && text.after(part.first + 1) == part.end &&
           std::ranges::all_of(indices, [&](Tokens index) {
               const std::string name = text.whole_text(index);
               return text.find(index, {".."}) == index.end &&
                      (index.first + 1 < index.end || requirement.locals.contains(name) ||
                       std::ranges::count(variable->index_sets, name) == 0);
           });
}

std::string ShownValues::printing(const Requirement& requirement, const std::string& key) const {
    const TokenText text = requirement.text();
    std::vector<std::string> lines{flatzinc::tracing("\"key \" ++ " + key)};
    for (const Tokens part : shown(requirement)) {
        // Only in a list does MiniZinc show an enum variable's value by its name.
        const bool is_listed = is_one_variable(requirement, part);
        lines.push_back(flatzinc::tracing(
            fmt::format(R"("{0}{1} " ++ if is_fixed({2}) then show({3}fix({2}){4}) else "" endif)",
                        is_listed ? "l" : "v", lines.size() - 1, text.whole_text(part),
                        is_listed ? "[" : "", is_listed ? "]" : "")));
    }
    std::size_t at = 0;
    for (const flatzinc::PartialExpression& part : partial_parts(requirement)) {
        lines.push_back(flatzinc::tracing(
            fmt::format(R"("d{0} " ++ if is_fixed({1}) then show(fix({1})) else "" endif)", at++,
                        "cptrace_truth(" + part.guard + ")")));
    }
    return fmt::format("[{}]", fmt::join(lines, ", "));
}

void ShownValues::read(std::string_view said) {
    std::map<std::string, std::string>* values = nullptr;
    for (const std::string& line : flatzinc::traced_lines(said)) {
        const std::size_t space = line.find(' ');
        std::string name = line.substr(0, space);
        std::string value = line.substr(space + 1);
        if (name == "key") {
            values = &printed_[value];
        } else if (values != nullptr && !value.empty()) {
            if (name[0] == 'l') {
                name[0] = 'v';
                value = value.substr(1, value.size() - 2);
            }
            (*values)[name] = value;
        }
    }
}

void ShownValues::fill(Breach& violation, const Requirement& requirement,
                       const std::string& key) const {
    const auto found = printed_.find(key);
    if (found == printed_.end()) {
        return;
    }
    const auto printed = [&](char kind, std::size_t at) {
        const auto own = found->second.find(kind + std::to_string(at));
        return own == found->second.end() ? std::string() : own->second;
    };
    const TokenText text = requirement.text();
    const auto comparison = comparison_in(text, requirement.place);
    if (comparison && !printed('v', 0).empty() && !printed('v', 1).empty()) {
        const bool is_mirrored = comparison->relation != "in" && requirement.model == &source_ &&
                                 !requirements_.varies(requirement, comparison->left) &&
                                 requirements_.varies(requirement, comparison->right);
        violation.comparison = {printed('v', is_mirrored ? 1 : 0),
                                is_mirrored ? mirrored(comparison->relation)
                                            : std::string(comparison->relation),
                                printed('v', is_mirrored ? 0 : 1)};
    }
    if (requirement.model != &source_) {
        if (violation.comparison) {
            violation.values = {{"has", violation.comparison->has},
                                {"limit", violation.comparison->limit}};
        }
        return;
    }
    const std::vector<Tokens> parts = shown(requirement);
    for (std::size_t at = 0; at < parts.size(); ++at) {
        if (const std::string value = printed('v', at);
            !value.empty() && value != text.text(parts[at])) {
            violation.values.emplace_back(text.text(parts[at]), value);
        }
    }
    const std::vector<flatzinc::PartialExpression> partial = partial_parts(requirement);
    for (std::size_t at = 0; at < partial.size() && violation.undefined.empty(); ++at) {
        if (printed('d', at) == "false") {
            violation.undefined =
                text.text(partial[at].place) +
                (partial[at].is_division ? " divides by zero" : " has an index outside the array");
        }
    }
}

} // namespace cptrace
