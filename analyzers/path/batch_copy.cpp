#include <cptrace/analyzers/path/batch_copy.hpp>

namespace cptrace {

BatchCopy::BatchCopy(const EventBatch& batch)
    : first_event_(batch.first_event), worker_(batch.worker),
      events_(batch.events.begin(), batch.events.end()),
      samples_(batch.samples.begin(), batch.samples.end()) {
    std::uint32_t first = UINT32_MAX;
    std::uint32_t end = 0;
    for (Event& event : events_) {
        first = std::min(first, event.range_count > 0 ? event.first_range : UINT32_MAX);
        end = std::max(end, event.range_count > 0 ? event.first_range + event.range_count : 0);
        if (const Extra* extra = batch.extra(event)) [[unlikely]] {
            extras_.push_back(*extra);
            event.extra = static_cast<std::uint16_t>(extras_.size());
        }
    }
    first = std::min(first, end);
    ranges_.assign(batch.ranges.begin() + first, batch.ranges.begin() + end);
    for (Event& event : events_) {
        event.first_range = event.range_count > 0 ? event.first_range - first : 0;
    }
}

std::optional<EventBatch> batch_with(const BatchCopies& copies, EventNumber event) {
    const auto after = copies.upper_bound(event);
    if (after == copies.begin() || std::prev(after)->second.end() <= event) {
        return std::nullopt;
    }
    return std::prev(after)->second.batch();
}

} // namespace cptrace
