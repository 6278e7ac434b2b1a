#include <cptrace/solvers/reference/flatzinc/loader.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/reference/flatzinc/predicates.hpp>

#include <fmt/format.h>

namespace cptrace::reference {
namespace {

/// The user's own variables are named before those that the compiler made from them.
void refuse_other_types(const flatzinc::Instance& instance) {
    const VariableDeclaration* refused = nullptr;
    for (const VariableDeclaration& variable : instance.description.catalog.variables) {
        if (variable.type > VariableType::boolean &&
            (refused == nullptr || (refused->introduced && !variable.introduced))) {
            refused = &variable;
        }
    }
    if (refused == nullptr) {
        return;
    }
    throw Error(fmt::format(
        refused->type == VariableType::set
            ? fmt::runtime(
                  "{}: {} is a set variable, which the reference solver takes only through "
                  "MiniZinc. Give it the .mzn model, or use --solver gecode.")
            : fmt::runtime("{}: {} is a float variable, and the reference solver has only integers "
                           "and Booleans. Use --solver gecode."),
        instance.place(refused->path), refused->name));
}

Vars declare_variables(const flatzinc::Instance& instance, Solver& solver) {
    const flatzinc::Description& description = instance.description;
    Vars declared;
    for (VariableDeclaration variable : description.catalog.variables) {
        if (!instance.model.variables[description.variable_indices[declared.size()]].bounded) {
            variable.domain.values = {variable.type == VariableType::boolean ? Range{0, 1}
                                                                             : any_value};
        }
        declared.push_back(solver.variable(std::move(variable)));
    }
    Vars by_index;
    for (const flatzinc::Variable& variable : instance.model.variables) {
        const VariableId id = description.variable_ids[by_index.size()];
        const RangeSet& values = instance.model.variables[variable.representative].domain.values;
        // A nameless constant of another type is only ever printed.
        by_index.push_back(
            id != VariableId::none
                ? declared[number(id)]
                : solver.constant(variable.type <= VariableType::boolean ? values.min() : 0));
    }
    return by_index;
}

} // namespace

Translation declare_model(const flatzinc::Instance& instance, Solver& solver) {
    refuse_other_types(instance);
    Translation translation{instance.model, solver};
    const Catalog& catalog = instance.description.catalog;
    std::size_t position = 0;
    try {
        position = catalog.constraints.size();
        translation.variables = declare_variables(instance, solver);
        for (position = 0; position < catalog.constraints.size() && !solver.stopped(); ++position) {
            const flatzinc::Constraint& constraint = instance.model.constraints[position];
            solver.declare(constraint.merged ? all_of({}) : translate(translation, constraint),
                           catalog.constraints[position]);
        }
    } catch (const Error& error) {
        if (position == catalog.constraints.size()) {
            throw Error(fmt::format("{}: {}", instance.name, error.what()));
        }
        throw Error(fmt::format("{}: {}: {}", instance.place(catalog.constraints[position].path),
                                instance.model.constraints[position].predicate, error.what()));
    }
    return translation;
}

} // namespace cptrace::reference
