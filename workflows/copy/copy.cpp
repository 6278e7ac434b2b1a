#include <cptrace/workflows/copy/copy.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carrier_list.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <unistd.h>

namespace cptrace {

WrittenTrace copy_to_file(Source& source, const CopyRequest& request) {
    SinkOptions options{.carrier = request.carrier, .live = false};
    if (is_standard_output(request.output)) {
        options.carrier = request.carrier.value_or(Carrier::jsonl);
        if (!entry_of(*options.carrier).is_text && ::isatty(STDOUT_FILENO) != 0) {
            throw Error("standard output is a terminal, and this format is not text");
        }
    }
    std::atomic<EventNumber> events = 0;
    const Ticker progress([&](double seconds) {
        if (request.on_progress) {
            request.on_progress(seconds, events);
        }
    });
    const auto sink = create_trace(request.output, options);
    const Summary summary = copy_trace(source, *sink, [&](EventNumber count) {
        events = count;
        if (request.stop != nullptr && *request.stop) {
            throw Error("interrupted, so " + request.output + " was not written");
        }
    });
    return {make_info(request.output, source.header(), summary), sink->omissions()};
}

} // namespace cptrace
