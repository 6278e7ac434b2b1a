#include <cptrace/analyzers/why/linear_form.hpp>

#include <cptrace/analyzers/why/refutation.hpp>

#include <algorithm>

namespace cptrace {
namespace {

using Comparison = LinearForm::Comparison;
using Form = std::optional<LinearForm>;

constexpr std::int64_t largest_weight = std::int64_t{1} << 32U;

/// Sets the comparison of the summands with 0, from the end of a predicate's name.
Form compared(LinearForm form, std::string_view relation) {
    if (relation == "eq" || relation == "ne") {
        form.comparison = relation == "eq" ? Comparison::equal : Comparison::not_equal;
        return form;
    }
    if (relation == "le" || relation == "gt") {
        return relation == "le" ? form : form.negated();
    }
    if (relation == "ge" || relation == "lt") {
        return relation == "ge" ? form.mirrored() : form.mirrored().negated();
    }
    return std::nullopt;
}

Form weighted_sum(std::string_view relation, std::span<const Argument> arguments) {
    if (!has_form(arguments, "aat") || arguments[0].terms.size() != arguments[1].terms.size()) {
        return std::nullopt;
    }
    LinearForm form{.is_sum = true};
    for (std::size_t i = 0; i < arguments[0].terms.size(); ++i) {
        const Term weight = arguments[0].terms[i];
        if (!weight.is_constant() || weight.value > largest_weight ||
            weight.value < -largest_weight) {
            return std::nullopt;
        }
        if (weight.value != 0) {
            form.summands.push_back({weight.value, arguments[1].terms[i]});
        }
    }
    form.summands.push_back({-1, arguments[2].terms[0]});
    return compared(std::move(form), relation);
}

/// At least `wanted` of the literals are true.
LinearForm literals(std::span<const Term> positive, std::span<const Term> negative, Wide wanted) {
    LinearForm form{.bound = static_cast<Wide>(negative.size()) - wanted};
    for (const Term term : positive) {
        form.summands.push_back({-1, term});
    }
    for (const Term term : negative) {
        form.summands.push_back({1, term});
    }
    return form;
}

/// The arguments are without the condition.
Form plain_form(std::string_view kind, std::span<const Argument> arguments) {
    const std::string_view relation = kind.substr(kind.rfind('_') + 1);
    const std::string_view family = kind.substr(0, kind.rfind('_'));
    if (family == "int_lin" || family == "bool_lin") {
        return weighted_sum(relation, arguments);
    }
    if (kind == "bool_clause" && has_form(arguments, "aa")) {
        return literals(arguments[0].terms, arguments[1].terms, 1);
    }
    std::vector<Term> terms;
    for (const Argument& argument : arguments) {
        terms.insert(terms.end(), argument.terms.begin(), argument.terms.end());
    }
    const bool pair = has_form(arguments, "tt");
    if ((relation == "and" || relation == "or") &&
        (family == "bool" ? pair : family == "array_bool" && has_form(arguments, "a"))) {
        return literals(terms, {}, relation == "or" ? 1 : static_cast<Wide>(terms.size()));
    }
    if (kind == "int_plus" && has_form(arguments, "ttt")) {
        return compared({{{1, terms[0]}, {1, terms[1]}, {-1, terms[2]}}}, "eq");
    }
    if (!pair || (family != "int" && family != "bool" && kind != "bool2int")) {
        return std::nullopt;
    }
    const bool differ = kind == "bool_not" || kind == "bool_xor";
    return compared({{{1, terms[0]}, {-1, terms[1]}}},
                    differ ? "ne" : (kind == "bool2int" ? "eq" : relation));
}

} // namespace

LinearForm LinearForm::mirrored() const {
    LinearForm result = *this;
    result.bound = -bound;
    for (Summand& summand : result.summands) {
        summand.weight = -summand.weight;
    }
    return result;
}

LinearForm LinearForm::negated() const {
    if (comparison == Comparison::at_most) {
        LinearForm result = mirrored();
        --result.bound;
        return result;
    }
    LinearForm result = *this;
    result.comparison = comparison == Comparison::equal ? Comparison::not_equal : Comparison::equal;
    return result;
}

std::optional<LinearForm> linear_form(std::string_view kind, std::span<const Argument> arguments) {
    const bool half = kind.ends_with("_imp");
    const bool suffixed = half || kind.ends_with("_reif");
    kind = suffixed ? kind.substr(0, kind.rfind('_')) : kind;
    const bool conditional = suffixed || kind.ends_with("_and") || kind.ends_with("_or") ||
                             (kind == "bool_xor" && arguments.size() == 3);
    if (conditional && (arguments.empty() || !has_form(arguments.last(1), "t"))) {
        return std::nullopt;
    }
    Form form = plain_form(kind, arguments.first(arguments.size() - (conditional ? 1 : 0)));
    if (!form) {
        return form;
    }
    form->condition = conditional ? arguments.back().terms[0] : form->condition;
    form->half = half;
    for (const LinearForm::Summand& summand : form->summands) {
        form->bound -= summand.term.is_constant() ? Wide{summand.weight} * summand.term.value : 0;
    }
    std::erase_if(form->summands, [](const auto& summand) { return summand.term.is_constant(); });
    return form;
}

} // namespace cptrace
