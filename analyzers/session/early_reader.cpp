#include <cptrace/analyzers/session/early_reader.hpp>

#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/system.hpp>

namespace cptrace {

void EarlyReader::start(const std::string& path) {
    if (is_stream(path) || !GrowingTrace::is_growing(path)) {
        return;
    }
    trace_ = follow(path, options_);
    reading_ = std::async(std::launch::async, [this] {
        constexpr int niceness = 15;
        platform::lower_thread_priority(niceness);
        trace_->read_ahead(stop_);
    });
}

std::unique_ptr<LoadedTrace> EarlyReader::take() {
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

} // namespace cptrace
