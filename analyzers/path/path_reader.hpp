// Time travel: reads just the events that lead from the root to a node, or to any event.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/path/excerpt.hpp>
#include <cptrace/analyzers/path/trunk.hpp>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace {

/// Just after a node's own event or, if there is no node, just after the event.
struct Moment {
    NodeId node = NodeId::none;
    EventNumber event = 0;
};

/// `node 12` or `event 345`.
[[nodiscard]] std::string describe(Moment moment);

struct Path {
    /// With both its parts, if the event is that of a node.
    Moment moment;
    /// The events that the state at that moment comes from. A back-to or a restart among them has
    /// nothing to undo.
    std::vector<Span> events;
};

/// With an index and a depth-first search, it decodes only the chunks that the path runs through.
/// Any other trace is read once in full, and then again up to any further moment.
class PathReader {
public:
    explicit PathReader(TraceFile trace) : trace_(std::move(trace)), source_(trace_.open()) {}

    /// Takes the start of each path from the trunk of this trace, which must outlive the reader.
    void use(const Trunk& trunk) { trunk_ = &trunk; }

    /// The watcher is called often during long work, and may throw to end it. The reader can be
    /// used again after that.
    void watch_with(std::function<void()> watcher) { watcher_ = std::move(watcher); }
    [[nodiscard]] const std::function<void()>& watcher() const { return watcher_; }

    /// After the first `find`, its catalog is complete.
    [[nodiscard]] const Source& source() const { return *source_; }

    /// Throws Error if the trace has no such moment.
    [[nodiscard]] Path find(Moment moment);

    /// Throws Error if the trace lacks the ports that the analyzer needs, or if the recording had
    /// stopped reporting them by then.
    void replay(const Path& path, Analyzer& analyzer);

    /// Whether the path has its reductions: it has none at the search level, or past --max-size.
    [[nodiscard]] bool has_propagation(const Path& path);

private:
    class Finder;

    [[nodiscard]] Finder scan(Moment moment);
    [[nodiscard]] std::vector<Span> trunk_path(NodeId node, EventNumber before);
    [[nodiscard]] std::optional<EventBatch> kept_with(EventNumber event) const;
    [[nodiscard]] bool dropped_level();
    [[noreturn]] void report_missing(Moment moment);

    TraceFile trace_;
    std::unique_ptr<Source> source_;
    /// Of a trace with no index, once it has been read.
    std::optional<Summary> summary_;
    /// The latest path that was found, since the next mostly shares its start. Its stops are the
    /// moments at which its scans ended, latest first.
    std::vector<Span> latest_;
    std::vector<Moment> stops_;
    Excerpt excerpt_;
    const Trunk* trunk_ = nullptr;
    std::function<void()> watcher_ = [] {};
};

} // namespace cptrace
