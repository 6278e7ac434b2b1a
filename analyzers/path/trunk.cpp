#include <cptrace/analyzers/path/trunk.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// With about what the copy itself takes, so that short stretches are bounded too.
std::size_t weight_of(const BatchCopy& copy) {
    constexpr std::size_t overhead = 8;
    return copy.entries() + overhead;
}

} // namespace

void Trunk::consume(const EventBatch& batch) {
    constexpr PortSet turning_ports{Port::choice_point, Port::back_to, Port::restart};
    if (entries_ > options_.most_entries) {
        path_.clear();
        return;
    }
    EventNumber start = batch.first_event;
    EventNumber now = start;
    for (const Event& event : batch.events) {
        if (turning_ports.contains(event.port)) [[unlikely]] {
            if (event.port == Port::choice_point) {
                path_.push_back({{start, now + 1}, event.node()});
                start = now + 1;
            } else if (go_back(event.node())) {
                start = now;
            }
        }
        ++now;
    }
    if (start < now) {
        path_.push_back({{start, now}});
    }
    for (auto open = path_.rbegin(); open != path_.rend() && open->span.first >= batch.first_event;
         ++open) {
        open->copy = std::make_unique<BatchCopy>(part_of(batch, open->span.first, open->span.end));
        entries_ += weight_of(*open->copy);
    }
    keep_thick(now);
}

/// An unknown node changes nothing.
bool Trunk::go_back(NodeId node) {
    const auto found = std::find_if(path_.rbegin(), path_.rend(),
                                    [node](const Open& open) { return open.node == node; });
    if (node == NodeId::none || found == path_.rend()) {
        return false;
    }
    for (const Open& left : std::span(found.base(), path_.end())) {
        entries_ -= left.copy ? weight_of(*left.copy) : 0;
    }
    path_.erase(found.base(), path_.end());
    kept_open_ = std::min(kept_open_, path_.size());
    return true;
}

void Trunk::keep_thick(EventNumber now) {
    const auto first = path_.begin() + static_cast<std::ptrdiff_t>(kept_open_);
    auto end = std::partition_point(first, path_.end(), [&](const Open& open) {
        return now - open.span.end >= options_.thickness;
    });
    while (end != first && std::prev(end)->node == NodeId::none) {
        --end;
    }
    const std::lock_guard lock(mutex_);
    for (Open& open : std::span(first, end)) {
        open.kept_at = kept_.size();
        kept_.push_back({open.span, kept_open_ > 0 ? path_[kept_open_ - 1].kept_at : nowhere});
        events_.emplace(open.span.first, std::move(*open.copy));
        open.copy.reset();
        if (open.node != NodeId::none) {
            nodes_.emplace(open.node, open.kept_at);
        }
        ++kept_open_;
    }
}

std::vector<Span> Trunk::path_to(NodeId node) const {
    const std::lock_guard lock(mutex_);
    const auto found = nodes_.find(node);
    std::vector<Span> spans;
    for (std::size_t at = found == nodes_.end() ? nowhere : found->second; at != nowhere;
         at = kept_[at].parent) {
        spans.push_back(kept_[at].span);
    }
    std::reverse(spans.begin(), spans.end());
    return spans;
}

std::optional<EventBatch> Trunk::find(EventNumber event) const {
    const std::lock_guard lock(mutex_);
    return batch_with(events_, event);
}

} // namespace cptrace
