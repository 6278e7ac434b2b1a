#include <cptrace/analyzers/why/model_knowledge.hpp>

#include <algorithm>

namespace cptrace {

bool watches_each_change(const Catalog& catalog, const ConstraintDeclaration& constraint,
                         VariableId variable) {
    const std::string& kind = constraint.kind;
    const VariableDeclaration* const declaration = catalog.find(variable);
    return kind.starts_with("table_") || kind.starts_with("among_seq") ||
           (kind.find("_lin_") != std::string::npos && declaration != nullptr &&
            declaration->type == VariableType::boolean);
}

ModelKnowledge::ModelKnowledge(const Catalog& catalog, const ConstraintArguments* arguments)
    : catalog_(catalog), arguments_(arguments), mergers_(catalog.variables.size()),
      sizers_(catalog.variables.size()), watchers_(catalog.variables.size()) {
    for (std::size_t id = 0; id < catalog.constraints.size(); ++id) {
        note(ConstraintId{id}, catalog.constraints[id]);
    }
}

void ModelKnowledge::note(ConstraintId id, const ConstraintDeclaration& constraint) {
    const std::vector<VariableId>& scope = constraint.scope;
    const std::string& kind = constraint.kind;
    if (!std::all_of(scope.begin(), scope.end(),
                     [this](VariableId each) { return catalog_.find(each) != nullptr; })) {
        return;
    }
    const auto of_type = [this](VariableType type) {
        return [this, type](VariableId each) { return catalog_.find(each)->type == type; };
    };
    // All that a known element does to a set shows in the trace. An open one makes it non-empty.
    const bool shows = kind.starts_with("set_in") && !kind.starts_with("set_intersect") &&
                       std::none_of(scope.begin(), scope.end(), of_type(VariableType::integer));
    for (const VariableId variable : scope) {
        if (watches_each_change(catalog_, constraint, variable)) {
            watchers_[number(variable)].push_back(id);
        }
        if (!shows && of_type(VariableType::set)(variable)) {
            sizers_[number(variable)].push_back(id);
        }
    }
    if (kind == "bool2int" && scope.size() == 2) {
        booleans_behind_.emplace(scope[1], std::pair(scope[0], id));
    } else if (kind.ends_with("_eq") && scope.size() == 1) {
        const std::vector<Argument> sides = arguments_of(id);
        if (sides.empty() || (has_form(sides, "tt") && sides[0].terms == sides[1].terms)) {
            mergers_[number(scope[0])].push_back(id);
        }
    }
}

std::vector<Argument> ModelKnowledge::arguments_of(ConstraintId id) const {
    return arguments_ != nullptr ? arguments_->of(id) : std::vector<Argument>();
}

const ModelKnowledge::Meaning& ModelKnowledge::meaning(ConstraintId id) {
    const auto [entry, added] = meanings_.try_emplace(id);
    Meaning& meaning = entry->second;
    if (!added) {
        return meaning;
    }
    const ConstraintDeclaration& constraint = *catalog_.find(id);
    std::vector<VariableId> scope = constraint.scope;
    std::sort(scope.begin(), scope.end());
    std::unordered_map<VariableId, VariableId> stand_ins;
    for (const VariableId variable : scope) {
        const auto [first, end] = booleans_behind_.equal_range(variable);
        for (auto tie = first; tie != end && constraint.kind.starts_with("int_lin_"); ++tie) {
            if (std::binary_search(scope.begin(), scope.end(), tie->second.first)) {
                meaning.ties.push_back(tie->second);
                stand_ins.emplace(variable, tie->second.first);
            }
        }
    }
    std::vector<Argument> arguments = arguments_of(id);
    for (Argument& argument : arguments) {
        for (Term& term : argument.terms) {
            const auto stand_in = stand_ins.find(term.variable);
            term.variable = stand_in == stand_ins.end() ? term.variable : stand_in->second;
            if (term.is_constant()) {
                continue;
            }
            const VariableDeclaration* variable = catalog_.find(term.variable);
            if (variable == nullptr || variable->type > VariableType::boolean) {
                return meaning;
            }
            meaning.variables.push_back(term.variable);
        }
    }
    std::sort(meaning.variables.begin(), meaning.variables.end());
    meaning.refuter = linear_refuter(constraint.kind, arguments);
    if (!meaning.refuter) {
        meaning.refuter = global_refuter(constraint.kind, arguments);
    }
    return meaning;
}

} // namespace cptrace
