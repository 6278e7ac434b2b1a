#include <cptrace/analyzers/audit/dictionary.hpp>

#include <cptrace/analyzers/why/model_knowledge.hpp>

#include <algorithm>

namespace cptrace::audit {

const Definition* Dictionary::find(ConstraintId id) {
    read_new_constraints();
    auto& entry = definitions_[number(id)];
    const std::optional<Definition>& definition = entry ? *entry : entry.emplace(look_up(id));
    return definition ? &*definition : nullptr;
}

bool Dictionary::is_overheard(ConstraintId id) {
    read_new_constraints();
    return std::ranges::any_of(catalog_.find(id)->scope, [&](VariableId variable) {
        const auto [first, end] = listeners_.equal_range(variable);
        return std::any_of(first, end, [&](const auto& each) { return each.second != id; });
    });
}

void Dictionary::read_new_constraints() {
    while (definitions_.size() < catalog_.constraints.size()) {
        const ConstraintId id{definitions_.size()};
        const ConstraintDeclaration& constraint = *catalog_.find(id);
        definitions_.emplace_back();
        if (constraint.kind == "bool2int" && constraint.scope.size() == 2) {
            booleans_.emplace(constraint.scope[1], constraint.scope[0]);
        }
        for (const VariableId variable : constraint.scope) {
            if (watches_each_change(catalog_, constraint, variable)) {
                listeners_.emplace(variable, id);
            }
        }
    }
}

std::optional<Definition> Dictionary::look_up(ConstraintId id) const {
    const ConstraintDeclaration& constraint = *catalog_.find(id);
    std::vector<VariableId> scope = constraint.scope;
    std::ranges::sort(scope);
    const auto in_scope = [&](VariableId each) { return std::ranges::binary_search(scope, each); };
    if (!std::ranges::all_of(scope, [&](VariableId each) {
            return catalog_.find(each) != nullptr &&
                   catalog_.find(each)->type <= VariableType::boolean;
        })) {
        return std::nullopt;
    }
    std::vector<Argument> arguments =
        arguments_ != nullptr ? arguments_->of(id) : decltype(arguments)();
    if (arguments.empty()) {
        return guess(constraint);
    }
    // A solver may post a sum on the Booleans behind its terms, which then join its scope.
    const bool is_sum = constraint.kind.starts_with("int_lin_") && arguments.size() > 1;
    const std::vector<Argument> given = is_sum ? arguments : decltype(arguments)();
    const auto is_given = [&](VariableId each) {
        return std::ranges::any_of(given, [&](const Argument& argument) {
            return std::ranges::count(argument.terms, Term{each}) > 0;
        });
    };
    for (Term& term : is_sum ? std::span(arguments[1].terms) : std::span<Term>()) {
        const auto [first, end] = booleans_.equal_range(term.variable);
        for (auto tie = first; tie != end; ++tie) {
            term.variable =
                in_scope(tie->second) && !is_given(tie->second) ? tie->second : term.variable;
        }
    }
    std::optional<Definition> definition = define(constraint.kind, std::move(arguments));
    return definition && std::ranges::all_of(definition->variables, in_scope) ? definition
                                                                              : std::nullopt;
}

/// Without FlatZinc, a solver can list a constraint's arguments as its scope.
std::optional<Definition> Dictionary::guess(const ConstraintDeclaration& constraint) const {
    std::vector<Argument> each;
    Argument all{Argument::Kind::array};
    for (const VariableId variable : constraint.scope) {
        // The scope of a FlatZinc constraint leaves out its constants.
        if (!catalog_.find(variable)->solver_name.empty()) {
            return std::nullopt;
        }
        each.push_back({Argument::Kind::term, {{variable}}});
        all.terms.push_back({variable});
    }
    if (each.empty()) {
        return std::nullopt;
    }
    std::optional<Definition> definition = define(constraint.kind, std::move(each));
    return definition ? definition : define(constraint.kind, {std::move(all)});
}

} // namespace cptrace::audit
