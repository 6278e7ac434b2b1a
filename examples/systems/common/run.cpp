#include "run.hpp"

#include <cptrace/tracer/carriers.hpp>

namespace systems {

std::uint64_t time_limit_of(const Arguments& arguments) {
    return arguments.number(time_limit_option.name, 60'000, 0, INT32_MAX);
}

Deadline::Deadline(const Arguments& arguments) {
    if (const std::chrono::milliseconds limit(time_limit_of(arguments)); limit.count() > 0) {
        timer_.emplace(limit, limit, [this](double /*seconds*/) { stop = true; });
    }
}

void with_trace(
    const std::string& file, const std::string& model, cptrace::Goal goal,
    const std::function<cptrace::Summary(const cptrace::reference::Recording&)>& solve) {
    using namespace cptrace;
    if (file.empty()) {
        solve({});
        return;
    }
    Header header = reference::make_header(reference::Family::event);
    header.model = model;
    header.goal = goal;
    const auto sink = create_trace(file, {.live = false});
    Emitter emitter(*sink, header);
    const auto start = std::chrono::steady_clock::now();
    Summary summary = solve({.emitter = &emitter});
    summary.solve_seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    // The emitter counts the nodes of nested searches too.
    summary.statistics.clear();
    emitter.finish(summary);
}

} // namespace systems
