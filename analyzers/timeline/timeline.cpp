#include <cptrace/analyzers/timeline/timeline.hpp>

#include <algorithm>
#include <map>
#include <utility>

namespace cptrace {
namespace {

using Span = Timeline::Span;

bool larger(const Span& a, const Span& b) {
    return a.end - a.first > b.end - b.first;
}

} // namespace

void TimelineBuilder::consume(const EventBatch& batch) {
    EventNumber number = batch.first_event;
    for (const Event& event : batch.events) {
        if (event.port == Port::new_constraint && is_decision(event.constraint())) {
            decision_ = decision_ && event.decision().reason == Reason::bound ? decision_
                                                                              : event.decision();
        } else if (event.port == Port::back_to || event.port == Port::restart) {
            while (!path_.empty() &&
                   (event.port == Port::restart || path_.back().node != event.node())) {
                close();
            }
        } else if (node_ports.contains(event.port) && event.port != Port::skipped) {
            open(batch, event, number);
        }
        ++number;
    }
    samples_.insert(samples_.end(), batch.samples.begin(), batch.samples.end());
}

void TimelineBuilder::open(const EventBatch& batch, const Event& event, EventNumber number) {
    const Extra* extra = batch.extra(event);
    path_.push_back({event.node(), event.port, std::exchange(decision_, {}),
                     extra != nullptr ? extra->text : "",
                     event.port == Port::solution ? event.objective() : Objective(), 1,
                     event.port == Port::failure ? 1U : 0U, since_, number + 1});
    since_ = number + 1;
    ++timeline_.nodes;
    if (event.port == Port::solution) {
        if (timeline_.solutions.size() > limit_) {
            timeline_.solutions.pop_back();
        }
        timeline_.solutions.push_back(path_.back());
    }
    if (event.port != Port::choice_point) {
        close();
    }
}

void TimelineBuilder::close() {
    Span span = std::move(path_.back());
    path_.pop_back();
    span.end = since_;
    if (!path_.empty()) {
        path_.back().nodes += span.nodes;
        path_.back().failures += span.failures;
    }
    // A subtree is larger than any within it, so those that are kept have their ancestors.
    auto& kept = timeline_.subtrees;
    kept.push_back(std::move(span));
    std::push_heap(kept.begin(), kept.end(), larger);
    if (kept.size() > limit_) {
        std::pop_heap(kept.begin(), kept.end(), larger);
        kept.pop_back();
    }
}

/// A sample's time is spread evenly over the events since the sample before it.
void TimelineBuilder::set_times() {
    std::stable_sort(samples_.begin(), samples_.end(),
                     [](const Sample& a, const Sample& b) { return a.event < b.event; });
    std::vector<std::pair<EventNumber, double>> clock{{0, 0}};
    for (const Sample& sample : samples_) {
        const auto own =
            static_cast<double>(sample.activity != Activity::tracing ? sample.microseconds : 0);
        clock.emplace_back(sample.event, clock.back().second + own);
    }
    const auto time_of = [&](EventNumber event) -> std::uint64_t {
        if (samples_.empty()) {
            return event;
        }
        const auto after = std::partition_point(
            clock.begin(), clock.end(), [&](const auto& tick) { return tick.first < event; });
        double time = after == clock.end() ? clock.back().second : 0;
        if (after != clock.begin() && after != clock.end()) {
            const auto& before = *(after - 1);
            time = before.second + (after->second - before.second) *
                                       static_cast<double>(event - before.first) /
                                       static_cast<double>(after->first - before.first);
        }
        return static_cast<std::uint64_t>(std::min(time, 0x1p62));
    };
    // Viewers cannot tell how spans of no length nest, so each step takes at least a microsecond.
    std::map<EventNumber, std::uint64_t> times;
    for (const auto* spans : {&timeline_.subtrees, &timeline_.solutions}) {
        for (const Span& span : *spans) {
            times.insert({{span.first, 0}, {span.end, 0}});
        }
    }
    std::uint64_t earliest = 0;
    for (auto& [event, time] : times) {
        time = std::max(earliest, time_of(event));
        earliest = time + 1;
    }
    for (auto* spans : {&timeline_.subtrees, &timeline_.solutions}) {
        for (Span& span : *spans) {
            span.start = times[span.first];
            span.finish = times[span.end];
        }
    }
    timeline_.sampled = !samples_.empty();
}

Timeline TimelineBuilder::result() && {
    while (!path_.empty()) {
        close();
    }
    std::sort(timeline_.subtrees.begin(), timeline_.subtrees.end(),
              [](const Span& a, const Span& b) { return a.first < b.first; });
    set_times();
    return std::move(timeline_);
}

} // namespace cptrace
