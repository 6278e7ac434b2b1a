#include <cptrace/analyzers/path/excerpt.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// Events and ranges together.
constexpr std::size_t most_entries = 1U << 20U;

} // namespace

void Excerpt::keep(const EventBatch& batch) {
    if (!batch.events.empty() && entries_ < most_entries) {
        entries_ += (copies_[batch.first_event] = BatchCopy(batch)).entries();
    }
}

void Excerpt::retain(std::span<const Span> spans) {
    std::erase_if(copies_, [&](const auto& entry) {
        const BatchCopy& copy = entry.second;
        const auto span = std::partition_point(
            spans.begin(), spans.end(), [&](const Span& each) { return each.end <= entry.first; });
        const bool off_path = span == spans.end() || span->first >= copy.end();
        entries_ -= off_path ? copy.entries() : 0;
        return off_path;
    });
    retained_ = copies_.size();
}

void Excerpt::merge(Excerpt other) {
    if (entries_ < most_entries) {
        copies_.merge(other.copies_);
        entries_ = 0;
        for (const auto& [first, copy] : copies_) {
            entries_ += copy.entries();
        }
    }
}

} // namespace cptrace
