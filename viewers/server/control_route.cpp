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
    const PortSet ports = request.trace.header().ports;
    if (const std::string text = query.text("break"); !text.empty()) {
        const auto held = request.trace.hold();
        const bool dropped = Standing::of(request.trace).dropped_level;
        solver->add_breakpoint(text, request.trace.catalog(),
                               dropped ? ports - propagation_ports : ports);
    }
    if (const std::optional<std::uint64_t> number = query.count("delete")) {
        solver->remove_breakpoint(*number);
    }
    if (const std::optional<std::size_t> step = query.choice("step", SolverControl::steps)) {
        solver->step(SolverControl::steps.at(*step), ports);
    } else if (query.flag("pause")) {
        solver->pause();
    } else if (query.flag("resume")) {
        solver->resume();
    }
    Json result = control_of(solver);
    result.update(standing_so_far(request.trace));
    return result;
}

} // namespace cptrace::server
