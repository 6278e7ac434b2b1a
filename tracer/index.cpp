#include <cptrace/tracer/index.hpp>

#include <algorithm>

namespace cptrace {

void IndexEntry::cover(std::uint64_t lowest, std::uint64_t highest) {
    lowest_node = std::min(lowest_node, lowest);
    highest_node = std::max(highest_node, highest);
}

const IndexEntry* TraceIndex::entry_for(EventNumber event) const {
    const auto after = std::partition_point(entries.begin(), entries.end(), [&](const auto& entry) {
        return entry.first_event <= event;
    });
    return after == entries.begin() ? nullptr : &*(after - 1);
}

NumberRange TraceIndex::events_of(NumberRange nodes) const {
    NumberRange events{UINT64_MAX, 0};
    for (std::size_t i = 0; i < entries.size(); ++i) {
        if (std::max(entries[i].lowest_node, nodes.first) <=
            std::min(entries[i].highest_node, nodes.last)) {
            events.first = std::min(events.first, entries[i].first_event);
            events.last = i + 1 < entries.size() ? entries[i + 1].first_event - 1 : UINT64_MAX;
        }
    }
    return events;
}

} // namespace cptrace
