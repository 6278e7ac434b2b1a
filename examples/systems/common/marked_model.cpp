#include "marked_model.hpp"

#include "command.hpp"

#include <cptrace/solvers/reference/flatzinc/annotations.hpp>
#include <cptrace/solvers/reference/flatzinc/loader.hpp>
#include <cptrace/solvers/reference/solve.hpp>

#include <fmt/format.h>

namespace systems {

cptrace::flatzinc::Toolchain toolchain() {
    cptrace::flatzinc::Toolchain found = cptrace::flatzinc::Toolchain::locate();
    found.prefix = CPTRACE_PREFIX;
    return found;
}

MarkedModel::MarkedModel(cptrace::flatzinc::ModelRequest request, const std::string& items,
                         const std::vector<std::string>& expressions, const std::string& if_none,
                         const std::atomic<bool>& stop) {
    using namespace cptrace;
    const SourceFile model = flatzinc::read_model_files(request).front();
    std::string text = "predicate marks(int: number, array[int] of var int: x); " + items;
    for (std::size_t i = 0; i < expressions.size(); ++i) {
        text += fmt::format(" constraint marks({}, {});", i, expressions[i]);
    }
    // On the first line, since the last item may lack its `;`, and the lines must keep their
    // numbers.
    request.replaced[model.name] = text + " " + model.text;
    flatzinc::Toolchain tools = toolchain();
    tools.library = reference::minizinc_library;
    try {
        instance_ = flatzinc::load_instance(request, tools, &stop);
    } catch (const Error&) {
        if (stop) {
            throw NoResult("the time limit or Ctrl-C stopped it while the model was compiling");
        }
        throw;
    }
    arrays_.resize(expressions.size());
    std::size_t found = 0;
    for (flatzinc::Constraint& constraint : instance_.model.constraints) {
        if (constraint.predicate == "marks") {
            const auto arguments = instance_.model.elements(constraint.arguments);
            arrays_.at(arguments[0].payload) = arguments[1];
            // A solver takes such a constraint to hold already.
            constraint.merged = true;
            ++found;
        }
    }
    if (found < expressions.size()) {
        throw NoResult(if_none);
    }
}

std::vector<std::int64_t> MarkedModel::values(std::size_t expression) const {
    std::vector<std::int64_t> result;
    for (const auto& element : instance_.model.elements(arrays_.at(expression))) {
        result.push_back(element.payload);
    }
    return result;
}

MarkedModel::Posted MarkedModel::post(cptrace::reference::Solver& solver) const {
    using namespace cptrace::reference;
    Translation translation = declare_model(instance_, solver);
    Posted posted{read_plan(translation, false, [](const std::string& /*note*/) {})};
    const Call marks(translation, arrays_);
    for (std::size_t i = 0; i < marks.size(); ++i) {
        posted.arrays.push_back(marks.variables(i));
    }
    for (std::uint32_t i = 0; i < catalog().constraints.size() && !solver.stopped(); ++i) {
        solver.post(Constraint{i});
    }
    return posted;
}

} // namespace systems
