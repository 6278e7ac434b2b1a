#include <cptrace/cli/support/copy_arguments.hpp>

#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/tracer/carrier_list.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/workflows/copy/copy.hpp>

#include <fmt/format.h>

namespace cptrace::cli {

void CopyArguments::add_to(Command& command, const std::vector<std::string>& other_formats) {
    std::vector<std::string> formats = other_formats;
    for (const CarrierEntry& entry : all_carriers()) {
        formats.insert(formats.begin(), entry.name);
    }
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

WrittenTrace CopyArguments::copy(Source& source, Console& console) const {
    // A stream has nothing to put back, so signals can end the program as they would any filter.
    std::atomic<bool> stop = false;
    std::optional<Interrupts> interrupts;
    if (!is_stream(output)) {
        interrupts.emplace(stop);
    }
    CopyRequest request{.output = output, .stop = &stop};
    for (const CarrierEntry& entry : all_carriers()) {
        request.carrier = entry.name == to ? entry.carrier : request.carrier;
    }
    request.on_progress = [&](double seconds, EventNumber events) {
        console.progress(fmt::format("Writing {}: {:.0f} s, {} events", output, seconds,
                                     terminal::brief(events)));
    };
    WrittenTrace written = copy_to_file(source, request);
    report_written(written, json, console);
    return written;
}

} // namespace cptrace::cli
