#include <cptrace/analyzers/path/excerpt.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// Events and ranges together.
constexpr std::size_t most_entries = 1U << 20U;

template <class T>
std::vector<T> copy_of(std::span<const T> items) {
    return {items.begin(), items.end()};
}

} // namespace

void Excerpt::keep(const EventBatch& batch) {
    if (!batch.events.empty() && entries_ < most_entries) {
        entries_ += batch.events.size() + batch.ranges.size();
        copies_[batch.first_event] = {batch.worker, copy_of(batch.events), copy_of(batch.ranges),
                                      copy_of(batch.extras), copy_of(batch.samples)};
    }
}

void Excerpt::retain(std::span<const Span> spans) {
    std::erase_if(copies_, [&](const auto& entry) {
        const auto& [first, copy] = entry;
        const auto span = std::partition_point(
            spans.begin(), spans.end(), [&](const Span& each) { return each.end <= entry.first; });
        const bool off_path = span == spans.end() || span->first >= first + copy.events.size();
        entries_ -= off_path ? copy.events.size() + copy.ranges.size() : 0;
        return off_path;
    });
    retained_ = copies_.size();
}

void Excerpt::merge(Excerpt other) {
    if (entries_ < most_entries) {
        copies_.merge(other.copies_);
        entries_ = 0;
        for (const auto& [first, copy] : copies_) {
            entries_ += copy.events.size() + copy.ranges.size();
        }
    }
}

std::optional<EventBatch> Excerpt::find(EventNumber event) const {
    const auto after = copies_.upper_bound(event);
    if (after == copies_.begin()) {
        return std::nullopt;
    }
    const auto& [first, copy] = *std::prev(after);
    if (event - first >= copy.events.size()) {
        return std::nullopt;
    }
    return EventBatch{first, copy.worker, copy.events, copy.ranges, copy.extras, copy.samples};
}

} // namespace cptrace
