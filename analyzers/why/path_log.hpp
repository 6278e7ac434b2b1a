// What happened to the domains on the current path, kept so that it can be read backwards.
#pragma once

#include <cptrace/analyzers/path/path_decision.hpp>
#include <cptrace/analyzers/path/path_spans.hpp>

#include <deque>

namespace cptrace {

/// It follows a whole search, or one path. For a depth-first trace, memory is linear in the
/// reductions of the path; otherwise in those of the whole trace.
class PathLog {
public:
    /// A reduce, restore, reject, post, remove or node, or the new-constraint of a decision.
    struct Entry {
        /// Its ranges are the log's own.
        Event event;
        EventNumber number = 0;
    };

    explicit PathLog(bool depth_first) : depth_first_(depth_first), spans_(depth_first) {}

    /// Throws Error past 2^32 ranges of values.
    void add(const EventBatch& batch, const Event& event, EventNumber number);

    /// The entries of the current path, oldest first. They last until the next `add`.
    [[nodiscard]] std::vector<const Entry*> path() const;
    [[nodiscard]] Ranges values(const Entry& entry) const {
        return Ranges(ranges_).subspan(entry.event.first_range, entry.event.range_count);
    }
    /// The solver's own explanation, or else empty. That of a reduction is sorted.
    [[nodiscard]] std::span<const ConstraintId> explanation(const Entry& entry) const;

private:
    void go_back(NodeId node);

    bool depth_first_;
    PathSpans spans_;
    std::deque<Entry> entries_;
    std::vector<Range> ranges_;
    /// By event number, ascending.
    std::vector<std::pair<EventNumber, std::vector<ConstraintId>>> explanations_;
};

} // namespace cptrace
