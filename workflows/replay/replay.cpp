#include <cptrace/workflows/replay/replay.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/tracer/platform/replacement.hpp>

namespace cptrace {

ReplayerMaker replayer_maker(const std::atomic<bool>* stop) {
    return [stop](const Source& source, Sink& sink) {
        std::unique_ptr<Replayer> replayer;
        for (const Backend* backend : all_backends()) {
            if (!replayer && backend->can.replay) {
                replayer = backend->replayer(source, sink, stop);
            }
        }
        return replayer;
    };
}

Zoomed zoom_into(const std::string& trace, NodeId node, const std::string& output,
                 const std::atomic<bool>* stop) {
    if (is_stream(output)) {
        throw Error("a replay may turn out wrong at its end, so give it a file");
    }
    require_other_file(output, trace, "the input too");
    Zoomed zoomed;
    const TraceFile indexed = TraceFile(trace).indexed(zoomed.damage);
    const auto sink = create_trace(output, {.live = false});
    const Summary summary = zoom(indexed, node, replayer_maker(stop), *sink);
    zoomed.info = make_info(output, open_trace(output)->header(), summary);
    zoomed.omissions = sink->omissions();
    return zoomed;
}

} // namespace cptrace
