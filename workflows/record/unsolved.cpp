#include <cptrace/workflows/record/unsolved.hpp>

#include <cptrace/solvers/minizinc/run_log.hpp>

#include <algorithm>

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
    if (level != Level::none) {
        flatzinc::declare_as_compiled(instance, backend.can.integers, emitter);
    }
    return summary;
}

} // namespace cptrace
