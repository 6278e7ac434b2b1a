#include <cptrace/analyzers/slice/slice.hpp>

#include <cptrace/analyzers/dump/event_lister.hpp>
#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

bool is_open(NumberRange range) {
    return range.first == 0 && range.last == UINT64_MAX;
}

NumberRange approach_to(const TraceFile& trace, NodeId node) {
    const auto source = trace.open();
    NodeFinder finder(*source, node);
    analyze(*source, finder);
    if (const std::optional<NumberRange> events = finder.events()) {
        return *events;
    }
    throw Error(fmt::format("{} has no node {}", source->name(), number(node)));
}

} // namespace

bool Slice::is_whole() const {
    return subtree == NodeId::none && is_open(depths) && is_open(solutions) && is_open(events);
}

Sliced::Sliced(const TraceFile& trace, Source& source, const Slice& slice, Analyzer& inside,
               Analyzer* outside)
    : source_(source), slice_(slice), inside_(inside), outside_(outside) {
    if (slice.subtree != NodeId::none) {
        approach_ = approach_to(trace, slice.subtree);
        slice_.events.first = std::max(slice.events.first, approach_.first);
    }
    // Solutions, and the depths of a trace that is a line, must be counted from the start.
    if (outside == nullptr && is_open(slice.solutions) &&
        source.header().ports.contains(Port::back_to)) {
        const TreePosition position =
            enter_near(source, approach_.empty() ? slice.events.first : approach_.first).position();
        next_.depth = position.depth;
        for (const TreePosition::Step& step : position.path) {
            path_.emplace_back(step.node, Place{step.depth + 1});
        }
    }
}

void Sliced::consume(const EventBatch& batch) {
    EventNumber start = batch.first_event;
    EventNumber number = start;
    bool inside = holds(number);
    for (const Event& event : batch.events) {
        if (event.port == Port::back_to || event.port == Port::restart) {
            go_back(event, number);
        }
        next_.in_subtree |= approach_.contains(number);
        if (holds(number) != inside) {
            if (number > start) {
                pass_on(part_of(batch, start, number), inside);
            }
            start = number;
            inside = !inside;
        }
        if (node_ports.contains(event.port)) {
            leave_node(event);
        }
        ++number;
    }
    pass_on(part_of(batch, start, number), inside);
    over_ |= number > slice_.events.last || solutions_ >= slice_.solutions.last;
}

bool Sliced::holds(EventNumber number) const {
    return (next_.in_subtree || approach_.empty()) && slice_.events.contains(number) &&
           slice_.depths.contains(next_.depth) && solutions_ >= slice_.solutions.first &&
           solutions_ < slice_.solutions.last;
}

void Sliced::go_back(const Event& event, EventNumber number) {
    const auto is_target = [&](const auto& step) { return step.first == event.node(); };
    if (const auto step = std::find_if(path_.rbegin(), path_.rend(), is_target);
        step != path_.rend()) {
        next_ = step->second;
        path_.erase(step.base(), path_.end());
    } else if (const auto saved = saved_.find(event.node()); saved != saved_.end()) {
        next_ = saved->second;
    }
    next_ = event.port == Port::restart ? Place{} : next_;
    over_ |= source_.header().depth_first && !approach_.empty() && number > approach_.last &&
             !next_.in_subtree;
}

void Sliced::leave_node(const Event& event) {
    solutions_ += event.port == Port::solution ? 1 : 0;
    deepest_ = std::max(deepest_, next_.depth);
    if (event.port == Port::skipped) {
        next_.in_subtree &= event.node() != slice_.subtree;
        return;
    }
    ++next_.depth;
    if (event.port == Port::choice_point && source_.header().depth_first) {
        path_.emplace_back(event.node(), next_);
    } else if (event.port == Port::choice_point) {
        saved_.emplace(event.node(), next_);
    }
}

void Sliced::pass_on(const EventBatch& part, bool inside) {
    if (inside) {
        for (const Event& event : part.events) {
            ++counts_[number(event.port)];
        }
        inside_.consume(part);
    } else if (outside_ != nullptr) {
        outside_->consume(part);
    }
}

void Sliced::require_events() const {
    if (slice_.is_whole() || counts_ != PortCounts{}) {
        return;
    }
    std::string hint;
    if (!is_open(slice_.solutions) && solutions_ <= slice_.solutions.first) {
        hint = fmt::format(": it ends with {} solution{} found", solutions_,
                           solutions_ == 1 ? "" : "s");
    } else if (deepest_ < slice_.depths.first) {
        hint = fmt::format(": the greatest depth is {}", deepest_);
    }
    throw Error(fmt::format("{} has no events in that part of the search{}", source_.name(), hint));
}

} // namespace cptrace
