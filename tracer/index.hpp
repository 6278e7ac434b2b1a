// The places at which a whole trace can be entered.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

/// It covers the events up to the next entry.
struct IndexEntry {
    /// Where the carrier finds them.
    std::uint64_t offset = 0;
    EventNumber first_event = 0;
    /// Of the nodes that they create. The lowest is above the highest if they create none.
    std::uint64_t lowest_node = UINT64_MAX;
    std::uint64_t highest_node = 0;

    void cover(std::uint64_t lowest, std::uint64_t highest);
};

/// The numbers from `first` to `last`, both included.
struct NumberRange {
    std::uint64_t first = 0;
    std::uint64_t last = UINT64_MAX;

    [[nodiscard]] bool empty() const { return first > last; }
    [[nodiscard]] bool contains(std::uint64_t number) const {
        return first <= number && number <= last;
    }
};

struct TraceIndex {
    std::vector<IndexEntry> entries;
    Summary summary;

    /// The entry that covers an event, or the last one for an event past the end. May be null.
    [[nodiscard]] const IndexEntry* entry_for(EventNumber event) const;
    /// Events among which are all those that create these nodes.
    [[nodiscard]] NumberRange events_of(NumberRange nodes) const;
};

} // namespace cptrace
