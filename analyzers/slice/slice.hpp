// Limits any analyzer to a part of the search.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace {

/// An event must pass every limit. It belongs to the node that it leads up to.
struct Slice {
    /// This node and those below it, unless it is none.
    NodeId subtree = NodeId::none;
    NumberRange depths;
    /// After the solution `first`, up to and with the solution `last`. They count from 1.
    NumberRange solutions;
    NumberRange events;

    [[nodiscard]] bool is_whole() const;
};

/// Passes on the events and samples of a slice. For a depth-first trace, memory is linear in the
/// depth of the tree; otherwise in its size.
class Sliced final : public Analyzer {
public:
    /// `source` is an opening of `trace` from which nothing was read. It is moved near the slice,
    /// unless there is an `outside` analyzer, which then gets the other events up to the slice's
    /// end. Throws Error if the trace lacks the subtree's node.
    Sliced(const TraceFile& trace, Source& source, const Slice& slice, Analyzer& inside,
           Analyzer* outside = nullptr);

    [[nodiscard]] PortSet needs() const override { return inside_.needs(); }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] bool satisfied() const override { return over_ || inside_.satisfied(); }

    /// The slice's events so far.
    [[nodiscard]] const PortCounts& counts() const { return counts_; }
    /// After the end: throws Error, with what the trace does have, if the slice has no events.
    void require_events() const;

private:
    /// Where the next node will stand.
    struct Place {
        std::uint64_t depth = 0;
        bool in_subtree = false;
    };

    void go_back(const Event& event, EventNumber number);
    void leave_node(const Event& event);
    [[nodiscard]] bool holds(EventNumber number) const;
    void pass_on(const EventBatch& part, bool inside);

    const Source& source_;
    Slice slice_;
    Analyzer& inside_;
    Analyzer* outside_;
    /// The events that lead up to the subtree's node.
    NumberRange approach_{1, 0};

    Place next_;
    std::vector<std::pair<NodeId, Place>> path_;
    std::unordered_map<NodeId, Place> saved_;
    std::uint64_t solutions_ = 0;
    std::uint64_t deepest_ = 0;
    bool over_ = false;
    PortCounts counts_{};
};

} // namespace cptrace
