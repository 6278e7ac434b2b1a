#include <cptrace/cli/copying.hpp>

#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/workflows/ticker.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <unistd.h>

namespace cptrace::cli {

void CopyArguments::add_to(Command& command, const std::vector<std::string>& formats) {
    command.text("input", input, "FILE", "The trace, or - for standard input");
    command.text("output", output, "FILE", "The file to write, or - for standard output");
    command.choice("--to", to, formats, "The format (default: by the extension; jsonl for -)");
    command.flag("--json", json, "Print one JSON object, which describes the trace");
}

void CopyArguments::require_apart() const {
    if (!is_stream(output)) {
        require_other_file(output, input, "the input too");
    }
    if (json && is_standard_output(output)) {
        throw Error("--json needs standard output for itself");
    }
}

void report_omissions(const Sink& sink, const std::string& name, Console& console) {
    if (const std::vector<std::string> lost = sink.omissions(); !lost.empty()) {
        console.message(fmt::format("cptrace: {}: this format cannot hold:\n  {}", name,
                                    fmt::join(lost, "\n  ")));
    }
}

Summary copy_with_progress(Source& source, const CopyArguments& arguments, Console& console) {
    SinkOptions options{.live = false};
    const bool to_output = is_standard_output(arguments.output);
    if (!arguments.to.empty()) {
        options.carrier = static_cast<Carrier>(
            std::find(carrier_names.begin(), carrier_names.end(), arguments.to) -
            carrier_names.begin());
    } else if (to_output) {
        options.carrier = Carrier::jsonl;
    }
    if (to_output && options.carrier != Carrier::jsonl && options.carrier != Carrier::xml &&
        ::isatty(STDOUT_FILENO) != 0) {
        throw Error("standard output is a terminal, and this format is not text");
    }

    // A stream has nothing to put back, so signals can end the program as they would any filter.
    std::atomic<bool> stop = false;
    std::optional<Interrupts> interrupts;
    if (!is_stream(arguments.output)) {
        interrupts.emplace(stop);
    }
    std::atomic<EventNumber> events = 0;
    const Ticker progress([&](double seconds) {
        console.progress(fmt::format("Writing {}: {:.0f} s, {} events", arguments.output, seconds,
                                     terminal::brief(events)));
    });
    const auto sink = create_trace(arguments.output, options);
    Summary summary = copy_trace(source, *sink, [&](EventNumber count) {
        events = count;
        if (stop) {
            throw Error("interrupted, so " + arguments.output + " was not written");
        }
    });
    report_omissions(*sink, arguments.output, console);
    if (arguments.json) {
        console.print(json::render_info(make_info(arguments.output, source.header(), summary)) +
                      "\n");
    }
    return summary;
}

} // namespace cptrace::cli
