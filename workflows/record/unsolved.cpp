#include <cptrace/workflows/record/unsolved.hpp>

#include <algorithm>
#include <limits>

namespace cptrace {

Summary declare_unsolved(const flatzinc::Instance& instance, const Backend& backend, Level level,
                         Emitter& emitter) {
    const Catalog& catalog = instance.description.catalog;
    Summary summary{.stopped_by = "compile-only",
                    .variables = catalog.variables.size(),
                    .constraints = catalog.constraints.size()};
    if (!instance.stopped_by.empty()) {
        summary.stopped_by = instance.stopped_by;
        summary.notes = instance.messages;
    } else if (const auto failed = std::ranges::find_if(
                   catalog.constraints,
                   [](const ConstraintDeclaration& each) { return each.scope.empty(); });
               instance.compilation && !instance.handover && failed != catalog.constraints.end()) {
        summary.notes.push_back(instance.place(failed->path) +
                                ": MiniZinc found the model inconsistent while compiling it.");
    }
    if (level == Level::none) {
        return summary;
    }
    constexpr double largest = std::numeric_limits<double>::max();
    emitter.add_sources(catalog);
    for (std::size_t id = 0; id < catalog.variables.size(); ++id) {
        VariableDeclaration variable = catalog.variables[id];
        if (!instance.model.variables[instance.description.variable_indices[id]].bounded) {
            variable.domain.values = {variable.type == VariableType::real
                                          ? Range{encode_real(-largest), encode_real(largest)}
                                          : backend.can.integers};
        }
        emitter.new_variable(std::move(variable));
    }
    for (const ConstraintDeclaration& constraint : catalog.constraints) {
        emitter.new_constraint(constraint);
    }
    return summary;
}

} // namespace cptrace
