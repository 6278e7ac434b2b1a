#include <cptrace/analyzers/why/path_log.hpp>

#include <cptrace/schema/error.hpp>

#include <algorithm>

namespace cptrace {

void PathLog::add(const EventBatch& batch, const Event& event, EventNumber number) {
    constexpr PortSet kept{Port::reduce, Port::restore,      Port::reject,   Port::post,
                           Port::remove, Port::choice_point, Port::solution, Port::failure};
    if (event.port == Port::back_to || event.port == Port::restart) {
        return go_back(event.node());
    }
    if (!kept.contains(event.port) &&
        !(event.port == Port::new_constraint && is_decision(event.constraint()))) {
        return;
    }
    if (ranges_.size() + event.range_count > UINT32_MAX) {
        throw Error("the path has too many reductions to explain");
    }
    Event& copy = entries_.emplace_back(Entry{event, number}).event;
    copy.first_range = static_cast<std::uint32_t>(ranges_.size());
    copy.extra = 0;
    if (event.port == Port::reduce || event.port == Port::restore) {
        const Ranges values = batch.values(event);
        ranges_.insert(ranges_.end(), values.begin(), values.end());
    } else if (event.port == Port::choice_point) {
        spans_.save(event.node(), entries_.size());
    }
    const Extra* extra =
        event.port == Port::reduce || event.port == Port::post ? batch.extra(event) : nullptr;
    if (extra != nullptr && !extra->constraints.empty()) {
        auto& members = explanations_.emplace_back(number, extra->constraints).second;
        if (event.port == Port::reduce) {
            std::sort(members.begin(), members.end());
        }
    }
}

void PathLog::go_back(NodeId node) {
    if (const auto end = spans_.saved_end(node); end && depth_first_) {
        entries_.resize(*end);
        ranges_.resize(entries_.back().event.first_range);
        while (!explanations_.empty() && explanations_.back().first > entries_.back().number) {
            explanations_.pop_back();
        }
    }
    spans_.back_to(node, entries_.size());
}

std::vector<const PathLog::Entry*> PathLog::path() const {
    std::vector<const Entry*> result;
    for (const Span& span : spans_.spans(entries_.size())) {
        for (std::uint64_t at = span.first; at < span.end; ++at) {
            result.push_back(&entries_[at]);
        }
    }
    return result;
}

std::span<const ConstraintId> PathLog::explanation(const Entry& entry) const {
    const auto found =
        std::partition_point(explanations_.begin(), explanations_.end(),
                             [&](const auto& each) { return each.first < entry.number; });
    if (found == explanations_.end() || found->first != entry.number) {
        return {};
    }
    return found->second;
}

} // namespace cptrace
