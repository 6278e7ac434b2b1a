// Replays a recorded search on whichever back end can.
#pragma once

#include <cptrace/analyzers/zoom/zoom.hpp>
#include <cptrace/workflows/written_trace.hpp>

#include <atomic>

namespace cptrace {

/// Setting `stop` ends a replay, with an Error.
[[nodiscard]] ReplayerMaker replayer_maker(const std::atomic<bool>* stop = nullptr);

struct Zoomed : WrittenTrace {
    /// Of the trace that was read, or empty.
    std::string damage;
};

/// Writes the subtree of a node, and the path to it, at the full level. Throws Error, and an
/// earlier output is then as it was.
[[nodiscard]] Zoomed zoom_into(const std::string& trace, NodeId node, const std::string& output,
                               const std::atomic<bool>* stop = nullptr);

} // namespace cptrace
