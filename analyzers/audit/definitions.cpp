#include <cptrace/analyzers/audit/definitions.hpp>

#include <algorithm>
#include <unordered_map>

namespace cptrace::audit {
namespace {

bool fits(std::span<const Argument> arguments, std::string_view form) {
    const auto first_array = std::ranges::find(arguments, Argument::Kind::array, &Argument::kind);
    return std::ranges::equal(arguments, form, [&](const Argument& argument, char letter) {
        const auto among = [&](std::string_view letters) {
            return letters.find(letter) != std::string_view::npos;
        };
        const Argument::Kind kind = among("tk")     ? Argument::Kind::term
                                    : letter == 's' ? Argument::Kind::set
                                                    : Argument::Kind::array;
        return argument.kind == kind &&
               (!among("kcC") || std::ranges::all_of(argument.terms, &Term::is_constant)) &&
               (!among("AC") || argument.terms.size() == first_array->terms.size());
    });
}

Test plain_test(std::string_view kind, std::span<const Argument> arguments) {
    static const Meanings meanings = [] {
        Meanings all;
        add_built_ins(all);
        add_globals(all);
        add_rarer_globals(all);
        return all;
    }();
    const auto [first, end] = meanings.equal_range(kind);
    const auto found = std::find_if(
        first, end, [&](const auto& each) { return fits(arguments, each.second.form); });
    return found == end ? nullptr : found->second.make({arguments});
}

/// The last argument is the truth of the constraint on the others or, if `half`, implies it.
Test reified_test(std::string_view kind, std::span<const Argument> arguments, bool half) {
    if (arguments.empty() || arguments.back().kind != Argument::Kind::term) {
        return nullptr;
    }
    Test test = plain_test(kind, arguments.first(arguments.size() - 1));
    if (!test) {
        return nullptr;
    }
    return
        [test = std::move(test), control = arguments.back().terms.front(), half](const Box& box) {
            const Truth claimed = box.is(control, 1);
            const Truth holds = test(box);
            return ((!claimed) | holds) & (half ? Truth::yes : claimed | !holds);
        };
}

/// The arguments must fit a linear constraint.
std::optional<Sum> sum_of(std::span<const Argument> arguments, std::size_t variables) {
    Sum sum{std::vector<Wide>(variables)};
    for (std::size_t i = 0; i < arguments[1].terms.size(); ++i) {
        const Wide weight = arguments[0].terms[i].value;
        const Term term = arguments[1].terms[i];
        if (weight < INT32_MIN || weight > INT32_MAX) {
            return std::nullopt;
        }
        if (term.is_constant()) {
            sum.constant += weight * term.value;
        } else {
            sum.weights[number(term.variable)] += weight;
        }
    }
    return sum;
}

} // namespace

std::optional<Definition> define(std::string_view kind, std::vector<Argument> arguments) {
    Definition definition;
    std::unordered_map<VariableId, VariableId> positions;
    for (Argument& argument : arguments) {
        definition.cost += argument.terms.size();
        for (Term& term : argument.terms) {
            if (term.is_constant()) {
                continue;
            }
            const auto [position, added] =
                positions.try_emplace(term.variable, static_cast<VariableId>(positions.size()));
            if (added) {
                definition.variables.push_back(term.variable);
            }
            term.variable = position->second;
        }
    }
    kind.remove_prefix(kind.starts_with("fzn_") ? 4 : 0);
    if (kind.ends_with("_reif") || kind.ends_with("_imp")) {
        definition.test =
            reified_test(kind.substr(0, kind.rfind('_')), arguments, kind.ends_with("_imp"));
    } else {
        definition.test = plain_test(kind, arguments);
    }
    // The connectives are reified without a suffix.
    if (!definition.test && (kind.ends_with("and") || kind.ends_with("or"))) {
        definition.test = reified_test(kind, arguments, false);
    }
    if (definition.test && (kind.starts_with("int_lin_") || kind.starts_with("bool_lin_"))) {
        definition.sum = sum_of(arguments, definition.variables.size());
    }
    return definition.test ? std::optional(std::move(definition)) : std::nullopt;
}

} // namespace cptrace::audit
