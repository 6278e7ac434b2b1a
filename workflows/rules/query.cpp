#include <cptrace/workflows/rules/query.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/platform/locations.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/salvage.hpp>
#include <cptrace/workflows/deadline.hpp>

#include <algorithm>

namespace cptrace {
namespace {

std::unique_ptr<Sink> create_rules_trace(const RulesRequest& request,
                                         const rules::Program& program) {
    if (is_standard_output(request.trace)) {
        throw Error("the answers need standard output, so give the trace a file");
    }
    for (const SourceFile& file : program.files) {
        require_other_file(request.trace, file.name, "part of the program");
    }
    return create_trace(request.trace, {.size_of_interest = request.options.max_size});
}

/// `sink` may be null.
RulesOutcome run_into(Sink* sink, const RulesRequest& request, rules::Program& program,
                      std::atomic<bool>& stop) {
    rules::RunOptions options = request.options;
    options.stop = &stop;
    options.emitter = nullptr;
    std::optional<Emitter> emitter;
    if (sink != nullptr) {
        Header header = make_header(program, options.level);
        header.producer = "cptrace " CPTRACE_VERSION;
        options.emitter = &emitter.emplace(*sink, header);
    }
    const Deadline deadline(request.time_limit, stop);
    RulesOutcome outcome{rules::run(program, options)};
    if (deadline.passed() && outcome.summary.stopped_by == "interrupt") {
        outcome.summary.stopped_by = "time-limit";
    }
    if (emitter) {
        emitter->finish(outcome.summary);
        outcome.omissions = sink->omissions();
    }
    return outcome;
}

} // namespace

RulesOutcome run_query(const RulesRequest& request, std::atomic<bool>& stop) {
    const auto program = rules::load_program({{request.programs.begin(), request.programs.end()},
                                              request.query,
                                              install_prefix() / "share/cptrace/rules"});
    std::ranges::for_each(program->warnings, request.on_warning);

    if (request.trace.empty()) {
        return run_into(nullptr, request, *program, stop);
    }
    const std::unique_ptr<Sink> sink = create_rules_trace(request, *program);
    try {
        return run_into(sink.get(), request, *program, stop);
    } catch (const std::exception&) {
        salvage_and_rethrow(*sink);
    }
}

} // namespace cptrace
