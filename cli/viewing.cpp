#include <cptrace/cli/viewing.hpp>

#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/replaying.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/tracer/output_file.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/server/report.hpp>
#include <cptrace/workflows/ticker.hpp>

#include <fmt/format.h>

#include <sys/resource.h>
#include <unistd.h>

namespace cptrace::cli {
namespace {

void require_going_on(const std::atomic<bool>& stop, const std::string& path) {
    if (stop) {
        throw Error("interrupted while reading " + path);
    }
}

std::unique_ptr<server::LoadedTrace> with_replay(std::unique_ptr<server::LoadedTrace> trace) {
    trace->replay_with(replayer_maker());
    return trace;
}

} // namespace

std::unique_ptr<server::LoadedTrace>
open_for_viewing(const std::string& path, const std::atomic<bool>& stop, Console& console) {
    std::atomic<EventNumber> copied = 0;
    const Ticker progress([&](double seconds) {
        console.progress(fmt::format("Indexing {}: {:.0f} s, {} events", path, seconds,
                                     terminal::brief(copied)));
    });
    return with_replay(std::make_unique<server::LoadedTrace>(
        TraceFile(path), flatzinc::stored_arguments, [&](EventNumber events) {
            copied = events;
            require_going_on(stop, path);
        }));
}

std::unique_ptr<server::LoadedTrace> follow(const std::filesystem::path& path,
                                            std::shared_ptr<const void> owner) {
    return with_replay(std::make_unique<server::LoadedTrace>(
        std::make_unique<GrowingTrace>(path), flatzinc::stored_arguments, std::move(owner)));
}

void EarlyReader::start(const std::string& path) {
    if (is_stream(path) || !GrowingTrace::is_growing(path)) {
        return;
    }
    trace_ = follow(path);
    reading_ = std::async(std::launch::async, [this] {
        constexpr int niceness = 15;
        (void)::setpriority(PRIO_PROCESS, ::gettid(), niceness);
        trace_->read_ahead(stop_);
    });
}

std::unique_ptr<server::LoadedTrace> EarlyReader::take() {
    stop_ = true;
    if (reading_.valid()) {
        try {
            reading_.get();
        } catch (const std::exception&) {
            // Reading the trace afresh will meet the fault again, and report it.
            trace_.reset();
        }
    }
    return std::move(trace_);
}

std::unique_ptr<server::LoadedTrace> load_whole(const std::string& path, Console& console,
                                                std::unique_ptr<server::LoadedTrace> begun) {
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    auto trace = begun ? std::move(begun) : open_for_viewing(path, stop, console);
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
