// Where events come from. Every carrier that can be read is a Source.
#pragma once

#include <cptrace/schema/tree_walker.hpp>
#include <cptrace/tracer/index.hpp>
#include <cptrace/tracer/sink.hpp>

namespace cptrace {

class Tally;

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

    /// Lets the carrier leave out the values of reductions and restorations, if that is quicker. It
    /// must come before any reading.
    virtual void skip_values() {}

    /// Lets the carrier decode on a second thread, ahead of `next`. What is read stays the same.
    virtual void decode_ahead() {}

    /// The index of a whole trace, or null if the carrier has none or cannot seek. Once there is
    /// one, the catalog is complete, and batches bring no more declarations.
    [[nodiscard]] virtual const TraceIndex* index() { return nullptr; }
    /// Moves to an entry of the index. In a depth-first trace, gives the tree's position there.
    virtual TreePosition seek(const IndexEntry& /*entry*/) { return {}; }
};

/// Moves a source from which nothing was read yet as near to an event as its index allows, if it is
/// depth-first. Gives the walker for the events from there on.
[[nodiscard]] TreeWalker enter_near(Source& source, EventNumber event);

/// The summary of a source that was read to its end: its own, or else what the tally of its events
/// tells.
[[nodiscard]] Summary summary_of(const Source& source, const Tally& tally);

/// The summary of a source from which nothing was read yet. That of a damaged trace is worked out
/// from the events of its whole part.
[[nodiscard]] Summary read_summary(Source& source);

} // namespace cptrace
