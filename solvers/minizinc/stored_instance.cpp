#include <cptrace/solvers/minizinc/stored_instance.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/expressions.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>

#include <algorithm>
#include <charconv>

namespace cptrace::flatzinc {

Instance stored_instance(const Header& header, const Catalog& catalog, const std::string& name) {
    Instance instance{header.model, parse(header.flatzinc, name + " (its FlatZinc)"), {catalog}};
    const Model& model = instance.model;
    Description& description = instance.description;
    bool fits = model.constraints.size() == catalog.constraints.size();
    // Variables were declared in the model's order, but for its nameless constants.
    for (VariableIndex index = 0; index < model.variables.size(); ++index) {
        const Variable& variable = model.variables[index];
        const auto next = static_cast<VariableId>(description.variable_indices.size());
        const VariableDeclaration* const declared = catalog.find(next);
        const bool may_lack = variable.name.empty() && variable.bounded && index != model.objective;
        if (variable.representative != index) {
            description.variable_ids.push_back(
                description.variable_ids.at(variable.representative));
        } else if (declared != nullptr && declared->solver_name == variable.name &&
                   declared->type == variable.type &&
                   (!variable.bounded || declared->domain == variable.domain)) {
            description.variable_ids.push_back(next);
            description.variable_indices.push_back(index);
        } else {
            description.variable_ids.push_back(VariableId::none);
            fits = fits && may_lack;
        }
    }
    for (std::size_t i = 0; fits && i < model.constraints.size(); ++i) {
        const ConstraintDeclaration& declared = catalog.constraints[i];
        fits = kind_of(model.constraints[i]) == declared.kind &&
               std::ranges::all_of(declared.scope,
                                   [&](VariableId id) { return catalog.find(id) != nullptr; });
    }
    if (!fits || description.variable_indices.size() != catalog.variables.size()) {
        throw Error(name + " cannot be replayed: its declarations are not those of its FlatZinc");
    }
    return instance;
}

SolveOptions stored_options(const Header& header) {
    SolveOptions options;
    for (const auto& [name, value] : header.options) {
        if (name == "free-search") {
            options.free_search = value == "true";
        } else if (name == "seed") {
            std::from_chars(value.data(), value.data() + value.size(), options.seed);
        }
    }
    return options;
}

} // namespace cptrace::flatzinc
