// Reads the rows of the events, nodes or samples table straight from a trace.
#pragma once

#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/records/event_cells.hpp>

namespace cptrace::sql {

/// What a scan may assume of the rows that are wanted. It may still yield others.
struct Wanted {
    struct Bounds {
        std::size_t column = 0;
        std::int64_t low = INT64_MIN;
        std::int64_t high = INT64_MAX;
    };

    /// On integer columns.
    std::vector<Bounds> bounds;
    PortSet ports = PortSet::all();
    /// Whether a depth, a parent or a first event will be asked for.
    bool tree = true;

    [[nodiscard]] NumberRange range_of(std::size_t column) const;
};

/// The trace that the scans of one query share, and what they have learnt of it.
struct ScannedTrace {
    TraceFile file;
    Summary summary;
    std::string damage;
    std::uint64_t events_read = 0;
    double reading_seconds = 0;
    /// If it is set, it is asked before each batch.
    std::function<bool()> give_up;
};

/// It can be started again and again. It goes on from where it is if it can, and otherwise enters
/// the trace through its index, or from its start. The functions throw Error.
class Scan {
public:
    Scan(ScannedTrace& trace, records::TableId table) : trace_(trace), table_(table) {}

    void start(Wanted wanted);
    /// Moves to the next row, or returns false at the end.
    bool next();
    [[nodiscard]] records::Cell cell(std::size_t column) const;

private:
    void enter(bool can_go_on);
    bool next_sample();
    bool next_batch();
    [[nodiscard]] bool within_bounds() const;
    [[nodiscard]] EventNumber next_event() const { return batch_.first_event + taken_; }

    ScannedTrace& trace_;
    records::TableId table_;
    Wanted wanted_;
    NumberRange events_;
    bool one_node_ = false;

    std::unique_ptr<Source> source_;
    const TraceIndex* index_ = nullptr;
    EventBatch batch_;
    /// Of the batch's events, or its samples.
    std::size_t taken_ = 0;
    std::uint64_t samples_ = 0;
    TreeWalker walker_{true};
    /// Whether the walker knows the tree up to here.
    bool walked_ = false;
    TreeWalker::Place place_;
    /// Since the trace was last entered: where that was, and one more than the highest node.
    EventNumber entered_at_ = 0;
    std::uint64_t nodes_passed_ = 0;
};

} // namespace cptrace::sql
