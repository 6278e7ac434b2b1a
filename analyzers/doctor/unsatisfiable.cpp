// A model with no solution.
#include <cptrace/analyzers/doctor/detectors.hpp>

namespace cptrace::doctor {

Findings unsatisfiable(Evidence& evidence) {
    if (evidence.summary.status != Status::unsatisfiable) {
        return {};
    }
    const std::uint64_t nodes = evidence.summary.nodes;
    const char* const range =
        evidence.summary.depends_on_range() ? " within the solver's range" : "";
    return {
        {.share = 1,
         .message = nodes > 1
                        ? fmt::format("The model has no solution{}, as a search of {} nodes "
                                      "showed.",
                                      range, figure(nodes))
                        : fmt::format("The model has no solution{}, which shows before any search.",
                                      range),
         .advice = "`cptrace conflict` on the model and its data. It finds the constraints that "
                   "cannot hold together.",
         .figures = {{"nodes", nodes}}}};
}

} // namespace cptrace::doctor
