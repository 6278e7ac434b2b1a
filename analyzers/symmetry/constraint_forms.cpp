#include <cptrace/analyzers/symmetry/constraint_forms.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// `shape` has a letter for each leading argument. The elements of a `b` (bag) may change places,
/// and so may the two arguments that are `p` (pair). Any other keeps its order. A capital says that
/// the terms are only compared for equality.
struct Commutation {
    std::string_view kind;
    std::string_view shape;
};

constexpr std::array<Commutation, 26> commutations{{
    {"int_eq", "PP"},
    {"int_ne", "PP"},
    {"int_plus", "pp"},
    {"int_times", "pp"},
    {"int_max", "pp"},
    {"int_min", "pp"},
    {"bool_eq", "pp"},
    {"bool_ne", "pp"},
    {"bool_not", "pp"},
    {"bool_and", "pp"},
    {"bool_or", "pp"},
    {"bool_xor", "pp"},
    {"bool_clause", "bb"},
    {"array_bool_and", "b"},
    {"array_bool_or", "b"},
    {"array_bool_xor", "b"},
    {"array_int_maximum", "ob"},
    {"array_int_minimum", "ob"},
    {"all_different_int", "B"},
    {"all_equal_int", "B"},
    {"count", "BO"},
    {"nvalue", "oB"},
    {"at_least_int", "oBO"},
    {"at_most_int", "oBO"},
    {"member_int", "BO"},
    {"global_cardinality_low_up", "b"},
}};

std::string_view without_reification(std::string_view kind) {
    for (const std::string_view suffix : {"_reif", "_imp"}) {
        kind.remove_suffix(kind.ends_with(suffix) ? suffix.size() : 0);
    }
    return kind;
}

void add_slots(ModelGraph::Node& node, std::int64_t position, const Argument& argument,
               char letter) {
    const bool is_compared = letter < 'a';
    const bool is_pair = letter == 'p' || letter == 'P';
    const bool is_ordered = letter == 'o' || letter == 'O';
    std::int64_t element = 0;
    for (const Term& term : argument.terms) {
        node.slots.push_back({{is_pair ? 0 : position, is_ordered ? element++ : 0},
                              term.variable,
                              term.value,
                              is_compared});
    }
    for (const Range& range : argument.set.ranges()) {
        for (const std::int64_t bound : {range.low, range.high}) {
            node.slots.push_back({{position, --element}, VariableId::none, bound});
        }
    }
}

bool is_weighted_sum(std::string_view kind, const std::vector<Argument>& arguments) {
    const auto is_plain = [](const Term& term) {
        return term.is_constant() && term.value != INT64_MIN;
    };
    return (kind.starts_with("int_lin_") || kind.starts_with("bool_lin_")) &&
           arguments.size() >= 3 && arguments[0].terms.size() == arguments[1].terms.size() &&
           arguments[2].terms.size() == 1 && arguments[2].terms[0].value != INT64_MIN &&
           std::ranges::all_of(arguments[0].terms, is_plain);
}

/// The role of a term is its weight, in a sum that is compared with 0.
ModelGraph::Node sum_form(std::string_view kind, const std::vector<Argument>& arguments,
                          std::int64_t sign, bool is_equation) {
    const std::vector<Term>& weights = arguments[0].terms;
    const Term& total = arguments[2].terms[0];
    const bool is_compared = is_equation && weights.size() == 2 &&
                             weights[0].value == -weights[1].value && total == Term();
    ModelGraph::Node node{kind};
    for (std::size_t at = 0; at < weights.size(); ++at) {
        const Term& term = arguments[1].terms[at];
        node.slots.push_back(
            {{1, sign * weights[at].value}, term.variable, term.value, is_compared});
    }
    node.slots.push_back({{2, total.is_constant() ? 0 : sign}, total.variable, sign * total.value});
    for (std::size_t at = 3; at < arguments.size(); ++at) {
        add_slots(node, static_cast<std::int64_t>(at), arguments[at], 'o');
    }
    return node;
}

} // namespace

std::vector<ModelGraph::Node> forms_of(const Catalog& catalog, ConstraintId id,
                                       const std::vector<Argument>& arguments) {
    const ConstraintDeclaration& constraint = *catalog.find(id);
    const std::string_view kind = without_reification(constraint.kind);
    ModelGraph::Node node{constraint.kind};
    if (std::ranges::count(arguments, Argument::Kind::other, &Argument::kind) > 0) {
        node.slots.push_back({{-1, 0}, VariableId::none, static_cast<std::int64_t>(number(id))});
        for (const VariableId variable : constraint.scope) {
            node.slots.push_back({{-1, number(variable)}, variable});
        }
        return {node};
    }
    if (is_weighted_sum(kind, arguments)) {
        const bool is_equation = kind.ends_with("_eq") || kind.ends_with("_ne");
        std::vector forms{sum_form(constraint.kind, arguments, 1, is_equation)};
        if (is_equation) {
            forms.push_back(sum_form(constraint.kind, arguments, -1, true));
        }
        return forms;
    }
    const auto* const known = std::ranges::find(commutations, kind, &Commutation::kind);
    const std::string_view shape = known != commutations.end() ? known->shape : "";
    for (std::size_t at = 0; at < arguments.size(); ++at) {
        add_slots(node, static_cast<std::int64_t>(at), arguments[at],
                  at < shape.size() ? shape[at] : 'o');
    }
    return {node};
}

} // namespace cptrace
