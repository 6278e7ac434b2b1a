#include <cptrace/analyzers/path/path_reader.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/tally.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace {
namespace {

constexpr PortSet moving_ports = node_ports | PortSet{Port::back_to, Port::restart};

/// Tells whether a path lies past the point at which the recording dropped to the search level.
/// The event that says so may be on another branch, but then a decision has no consequences.
class DropWatch {
public:
    bool sees_drop(const EventBatch& batch) {
        for (const Event& event : batch.events) {
            if ((event.port == Port::level && event.level() != Level::full) ||
                (posted_ && node_ports.contains(event.port))) {
                return true;
            }
            posted_ =
                event.port == Port::post || (posted_ && !propagation_ports.contains(event.port));
        }
        return false;
    }

private:
    bool posted_ = false;
};

} // namespace

std::string describe(Moment moment) {
    return moment.node != NodeId::none ? fmt::format("node {}", number(moment.node))
                                       : fmt::format("event {}", moment.event);
}

/// Follows the path, from where it enters the trace up to a moment.
class PathReader::Finder {
public:
    Finder(Moment wanted, bool depth_first, EventNumber start, const TreePosition& position)
        : start(start), spans(depth_first, start), wanted_(wanted), depth_first_(depth_first) {
        for (const TreePosition::Step& step : position.path) {
            spans.inherit(step.node);
        }
    }

    void consume(const EventBatch& batch) {
        const bool by_node = wanted_.node != NodeId::none;
        const EventNumber last = by_node ? UINT64_MAX : wanted_.event;
        EventNumber number = batch.first_event;
        if (excerpt.wants_thinning()) {
            excerpt.retain(spans.spans(number));
        }
        for (const Event& event : batch.events) {
            if (moving_ports.contains(event.port) || number == last) [[unlikely]] {
                const NodeId created = move(event, number);
                if (by_node ? created == wanted_.node : number == last) {
                    found = {created, number};
                    break;
                }
            }
            ++number;
        }
        // A depth-first search never comes back to what it has left.
        if (found || !depth_first_) {
            return excerpt.keep(batch);
        }
        for (const Span& span : spans.spans_after(batch.first_event, number)) {
            excerpt.keep(part_of(batch, span.first, span.end));
        }
    }

    EventNumber start;
    PathSpans spans;
    Excerpt excerpt;
    std::optional<Moment> found;

private:
    NodeId move(const Event& event, EventNumber number) {
        if (event.port == Port::choice_point) {
            spans.save(event.node(), number + 1);
        } else if (event.port == Port::back_to || event.port == Port::restart) {
            spans.back_to(event.node(), number);
        }
        return node_ports.contains(event.port) ? event.node() : NodeId::none;
    }

    Moment wanted_;
    bool depth_first_;
};

PathReader::Finder PathReader::scan(Moment moment) {
    const bool depth_first = source_->header().depth_first;
    if (const TraceIndex* index = summary_ ? nullptr : source_->index()) {
        const NumberRange events =
            moment.node == NodeId::none
                ? NumberRange{moment.event, moment.event}
                : index->events_of({number(moment.node), number(moment.node)});
        const IndexEntry* entry = index->entry_for(depth_first ? events.first : 0);
        if (events.empty() || entry == nullptr) {
            report_missing(moment);
        }
        const TreePosition position = source_->seek(*entry);
        Finder finder(moment, depth_first, entry->first_event,
                      depth_first ? position : TreePosition());
        for (EventBatch batch;
             !finder.found && source_->next(batch) && batch.first_event <= events.last;) {
            watcher_();
            finder.consume(batch);
        }
        return finder;
    }
    // The first reading goes to the end, for the whole catalog and for any damage.
    const std::unique_ptr<Source> again = summary_ ? trace_.open() : nullptr;
    Finder finder(moment, depth_first, 0, {});
    Tally tally;
    for (EventBatch batch; !(again && finder.found) && (again ? again : source_)->next(batch);) {
        if (again) {
            watcher_();
        }
        tally.add(batch);
        if (!finder.found) {
            finder.consume(batch);
        }
    }
    summary_ = summary_.value_or(summary_of(*source_, tally));
    return finder;
}

/// Empty unless the trunk has the node, before that event. A trace with no index must be scanned
/// for its catalog.
std::vector<Span> PathReader::trunk_path(NodeId node, EventNumber before) {
    if (trunk_ == nullptr || summary_ || source_->index() == nullptr) {
        return {};
    }
    std::vector<Span> spans = trunk_->path_to(node);
    return !spans.empty() && spans.back().end <= before ? spans : std::vector<Span>();
}

Path PathReader::find(Moment moment) {
    Path path;
    Excerpt excerpt;
    std::vector<Moment> stops;
    // Each scan gives the end of the path, and says at which earlier moment the rest of it ends.
    for (EventNumber before = UINT64_MAX; before > 0;) {
        const auto known = std::find_if(stops_.begin(), stops_.end(), [&](const Moment& stop) {
            return moment.node != NodeId::none ? stop.node == moment.node
                                               : stop.event == moment.event;
        });
        std::vector<Span> spans;
        if (known != stops_.end() && known->event < before) {
            for (const Span& span : latest_) {
                if (span.first <= known->event) {
                    spans.push_back({span.first, std::min(span.end, known->event + 1)});
                }
            }
            stops.insert(stops.end(), known, stops_.end());
            excerpt_.retain(spans);
            excerpt.merge(std::exchange(excerpt_, {}));
            before = 0;
        } else if (spans = trunk_path(moment.node, before); !spans.empty()) {
            stops.push_back({moment.node, spans.back().end - 1});
            before = 0;
        } else {
            Finder finder = scan(moment);
            if (!finder.found || finder.found->event >= before) {
                report_missing(moment);
            }
            stops.push_back(*finder.found);
            spans = finder.spans.spans(finder.found->event + 1);
            finder.excerpt.retain(spans);
            excerpt.merge(std::move(finder.excerpt));
            before = finder.start;
            moment = {finder.spans.inherited_node(), before - 1};
        }
        path.events.insert(path.events.begin(), spans.begin(), spans.end());
    }
    path.moment = stops.front();
    latest_ = path.events;
    stops_ = std::move(stops);
    excerpt_ = std::move(excerpt);
    return path;
}

void PathReader::replay(const Path& path, Analyzer& analyzer) {
    require_ports(*source_, analyzer.needs());
    if (!whole_ports(source_->header()).contains(analyzer.needs())) {
        throw Error(source_->name() +
                    " was filtered as it was recorded, so its domains are not known. "
                    "`dump` lists the events that it has.");
    }
    const bool watching = analyzer.needs().contains(Port::reduce) && dropped_level();
    std::unique_ptr<Source> again;
    EventBatch batch;
    bool entered = false;
    const auto read_up_to = [&](EventNumber event) {
        again = summary_ && !again ? trace_.open() : std::move(again);
        Source& source = again ? *again : *source_;
        const auto batch_end = [&] { return batch.first_event + batch.events.size(); };
        const IndexEntry* entry = again ? nullptr : source.index()->entry_for(event);
        if (entry != nullptr && (!entered || entry->first_event > batch_end())) {
            (void)source.seek(*entry);
            batch = {entry->first_event};
            entered = true;
        }
        while (event >= batch_end()) {
            watcher_();
            if (!source.next(batch)) {
                report_missing(path.moment);
            }
        }
        return batch;
    };
    DropWatch watch;
    for (const Span& span : path.events) {
        for (EventNumber next = span.first; next < span.end && !analyzer.satisfied();) {
            watcher_();
            const std::optional<EventBatch> kept = kept_with(next);
            const EventBatch part = part_of(kept ? *kept : read_up_to(next), next, span.end);
            if (watching && watch.sees_drop(part)) {
                throw Error(
                    fmt::format("{} has no propagation events at {}, since the recording had "
                                "passed --max-size. Record it again with a larger one.",
                                source_->name(), describe(path.moment)));
            }
            analyzer.consume(part);
            next = part.first_event + part.events.size();
        }
    }
}

bool PathReader::has_propagation(const Path& path) {
    struct Watcher final : Analyzer {
        [[nodiscard]] PortSet needs() const override { return {}; }
        [[nodiscard]] bool satisfied() const override { return dropped; }
        void consume(const EventBatch& batch) override {
            dropped = dropped || watch.sees_drop(batch);
        }

        DropWatch watch;
        bool dropped = false;
    } watcher;
    if (dropped_level()) {
        replay(path, watcher);
    }
    return source_->header().ports.contains(Port::reduce) && !watcher.dropped;
}

std::optional<EventBatch> PathReader::kept_with(EventNumber event) const {
    const std::optional<EventBatch> own = excerpt_.find(event);
    return own || trunk_ == nullptr ? own : trunk_->find(event);
}

bool PathReader::dropped_level() {
    return (summary_ ? *summary_ : source_->index()->summary).ports[number(Port::level)] > 0;
}

void PathReader::report_missing(Moment moment) {
    std::string hint = source_->damage();
    if (!hint.empty()) {
        hint = " in its whole part: " + hint;
    } else if (const Summary& all = summary_ ? *summary_ : source_->index()->summary;
               moment.node == NodeId::none) {
        hint = fmt::format(". It has {} events, which are numbered from 0.", all.events());
    } else {
        hint = fmt::format(". `cptrace tree` shows its {} nodes.", all.nodes);
    }
    throw Error(fmt::format("{} has no {}{}", source_->name(), describe(moment), hint));
}

} // namespace cptrace
