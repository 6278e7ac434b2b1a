#include <cptrace/cli/viewing.hpp>

#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/ticker.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/tracer/output_file.hpp>
#include <cptrace/viewers/server/report.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

void require_going_on(const std::atomic<bool>& stop, const std::string& path) {
    if (stop) {
        throw Error("interrupted while reading " + path);
    }
}

} // namespace

std::unique_ptr<server::LoadedTrace>
open_for_viewing(const std::string& path, const std::atomic<bool>& stop, Console& console) {
    std::atomic<EventNumber> copied = 0;
    const Ticker progress([&](double seconds) {
        console.progress(fmt::format("Indexing {}: {:.0f} s, {} events", path, seconds,
                                     terminal::brief(copied)));
    });
    return std::make_unique<server::LoadedTrace>(TraceFile(path), flatzinc::stored_arguments,
                                                 [&](EventNumber events) {
                                                     copied = events;
                                                     require_going_on(stop, path);
                                                 });
}

std::unique_ptr<server::LoadedTrace> follow(const std::filesystem::path& path,
                                            std::shared_ptr<const void> owner) {
    return std::make_unique<server::LoadedTrace>(std::make_unique<GrowingTrace>(path),
                                                 flatzinc::stored_arguments, std::move(owner));
}

std::unique_ptr<server::LoadedTrace> load_whole(const std::string& path, Console& console) {
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    auto trace = open_for_viewing(path, stop, console);
    {
        const Ticker progress([&](double seconds) {
            console.progress(fmt::format("Reading {}: {:.0f} s, {} events", path, seconds,
                                         terminal::brief(trace->events_loaded())));
        });
        trace->load(stop);
    }
    console.end_progress();
    require_going_on(stop, path);
    return trace;
}

void write_report(server::LoadedTrace& trace, const std::string& path) {
    OutputFile file(path);
    file.write(server::report_html(trace));
    file.commit();
}

} // namespace cptrace::cli
