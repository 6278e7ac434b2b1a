// Where events come from. Every carrier that can be read is a Source.
#pragma once

#include <cptrace/tracer/sink.hpp>

namespace cptrace {

/// Yields one trace, a batch at a time. Memory does not grow with the number of events.
class Source {
public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    /// What to call the trace in a message.
    [[nodiscard]] virtual const std::string& name() const = 0;
    [[nodiscard]] virtual const Header& header() const = 0;
    /// All that was declared up to the latest batch. The reference lasts as long as the source.
    [[nodiscard]] virtual const Catalog& catalog() const = 0;

    /// Reads the next batch, or returns false at the end. A trace that is cut short or damaged ends
    /// after its last whole part, and `damage` says why.
    virtual bool next(EventBatch& batch) = 0;

    /// After the end: the summary, unless the trace is damaged.
    [[nodiscard]] virtual const std::optional<Summary>& summary() const = 0;
    /// After the end: what is wrong with the trace, or empty if it is whole.
    [[nodiscard]] virtual const std::string& damage() const = 0;

    /// Goes to the end of a whole trace without yielding its events, where the carrier can tell
    /// cheaply that it is whole. Otherwise returns false and stays where it is.
    virtual bool skip_to_end() { return false; }

    /// Moves, through an index, to a batch at or shortly before an event, or the event that creates
    /// a node, and reads all the declarations. Returns false, and stays where it is, if the trace
    /// has no index or no such place.
    virtual bool seek(EventNumber /*event*/) { return false; }
    virtual bool seek(NodeId /*node*/) { return false; }
};

/// The summary of a source from which nothing was read yet. That of a damaged trace is worked out
/// from the events of its whole part.
[[nodiscard]] Summary read_summary(Source& source);

} // namespace cptrace
