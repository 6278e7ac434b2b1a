// Copies a trace to a file of any carrier, for `convert` and `recover`.
#pragma once

#include <cptrace/tracer/carriers.hpp>
#include <cptrace/workflows/written_trace.hpp>

#include <atomic>

namespace cptrace {

struct CopyRequest {
    /// `-` is standard output.
    std::string output;
    /// By default the one that the extension names, or JSON Lines for standard output.
    std::optional<Carrier> carrier;
    /// Setting it ends the copy with an Error.
    const std::atomic<bool>* stop = nullptr;
    /// Told the seconds and the events so far, on another thread. It may be empty.
    std::function<void(double, EventNumber)> on_progress;
};

/// The copy is whole even if the source is damaged. Throws Error, and an earlier output is then as
/// it was.
[[nodiscard]] WrittenTrace copy_to_file(Source& source, const CopyRequest& request);

} // namespace cptrace
