// Steers a solver that is running.
#include <cptrace/viewers/server/routes.hpp>

namespace cptrace::server {

Json control_of(const SolverControl* control) {
    if (control == nullptr) {
        return {};
    }
    const SolverControl::Status status = control->status();
    Json breakpoints = Json::array();
    for (const auto& [number, text] : status.breakpoints) {
        breakpoints.push_back({{"number", number}, {"text", text}});
    }
    return {{"paused", status.paused}, {"ended", status.ended},   {"events", status.events},
            {"reason", status.reason}, {"pauses", status.pauses}, {"breakpoints", breakpoints}};
}

Json control(const Request& request) {
    const Query& query = request.query;
    SolverControl* const solver = request.run.control.get();
    if (solver == nullptr) {
        throw Error("The solver of this run takes no commands.");
    }
    if (const std::string text = query.text("break"); !text.empty()) {
        solver->add_breakpoint(text, request.trace.catalog());
    }
    if (const std::optional<std::uint64_t> number = query.count("delete")) {
        solver->remove_breakpoint(*number);
    }
    if (const std::optional<std::size_t> step = query.choice("step", SolverControl::steps)) {
        solver->step(SolverControl::steps.at(*step));
    } else if (query.flag("pause")) {
        solver->pause();
    } else if (query.flag("resume")) {
        solver->resume();
    }
    return control_of(solver);
}

} // namespace cptrace::server
