#include <cptrace/tracer/reading/translation.hpp>

#include <utility>

namespace cptrace {

void EventBuffer::add(Event event, Ranges values, Extra extra) {
    event.first_range = values.empty() ? 0 : static_cast<std::uint32_t>(open_.ranges.size());
    event.range_count = static_cast<std::uint32_t>(values.size());
    open_.ranges.insert(open_.ranges.end(), values.begin(), values.end());
    open_.bytes += values.size_bytes() + extra.text.size();
    if (extra != Extra{}) {
        open_.extras.push_back(std::move(extra));
        event.extra = static_cast<std::uint16_t>(open_.extras.size());
    }
    open_.events.push_back(event);
}

EventBatch EventBuffer::take() {
    taken_ = std::exchange(open_, {});
    EventBatch batch{next_event_, 0, taken_.events, taken_.ranges, taken_.extras};
    batch.declarations = taken_.declarations.size() > 0 ? &taken_.declarations : nullptr;
    next_event_ += batch.events.size();
    tally_.add(batch);
    return batch;
}

bool Translation::next(EventBatch& batch) {
    while (!ended_ && !buffer_.full()) {
        ended_ = !translate_more();
    }
    if (buffer_.empty()) {
        summary_ = damage_.empty() ? std::optional(buffer_.summary(header_.ports)) : std::nullopt;
        return false;
    }
    catalog_.append(buffer_.declarations());
    batch = buffer_.take();
    return true;
}

} // namespace cptrace
