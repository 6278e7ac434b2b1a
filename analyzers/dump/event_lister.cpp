#include <cptrace/analyzers/dump/event_lister.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/naming.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

bool is_set(const std::vector<bool>& flags, std::uint64_t position) {
    return position < flags.size() && flags[position];
}

} // namespace

EventLister::EventLister(Source& source, EventFilter filter, Visit visit)
    : source_(source), filter_(std::move(filter)), visit_(std::move(visit)),
      wanted_decision_(decision_labelled(filter_.constraint)),
      walker_(enter_near(source, filter_.first)) {}

PortSet EventLister::needs() const {
    const PortSet present = source_.header().ports;
    const bool none_present = filter_.ports - present == filter_.ports;
    return none_present ? filter_.ports : PortSet{};
}

void EventLister::consume(const EventBatch& batch) {
    match_declarations();
    EventNumber number = batch.first_event;
    for (const Event& event : batch.events) {
        if (number > filter_.last || listed_ == filter_.limit) {
            satisfied_ = true;
            return;
        }
        const std::uint64_t depth = walker_.step(event, number).depth;
        if (event.port == Port::new_constraint && is_decision(event.constraint())) {
            decision_id_ = event.constraint();
            decision_ = event.decision();
        }
        if (number >= filter_.first && passes(event)) {
            const bool decided = constraint_ports.contains(event.port) &&
                                 is_decision(event.constraint()) &&
                                 event.constraint() == decision_id_;
            visit_({number, depth, event, batch.values(event), batch.extra(event),
                    decided ? &decision_ : nullptr});
            ++listed_;
        }
        ++number;
    }
}

void EventLister::match_declarations() {
    const Catalog& catalog = source_.catalog();
    const std::string& variable = filter_.variable;
    while (!variable.empty() && variable_matches_.size() < catalog.variables.size()) {
        variable_matches_.push_back(
            answers_to(catalog.variables[variable_matches_.size()], variable));
    }
    const std::string& wanted = filter_.constraint;
    while ((!wanted.empty() || filter_.line != 0) &&
           constraint_matches_.size() < catalog.constraints.size()) {
        const ConstraintId id{constraint_matches_.size()};
        const ConstraintDeclaration& constraint = *catalog.find(id);
        const bool named = wanted.empty() || wanted == constraint.name ||
                           wanted == constraint.kind || wanted == label(id);
        constraint_matches_.push_back(
            named &&
            (filter_.line == 0 ||
             catalog.user_span(constraint.path).value_or(SourceSpan{}).line == filter_.line));
    }
}

bool EventLister::passes(const Event& event) const {
    if (!filter_.ports.contains(event.port) ||
        (!filter_.variable.empty() && !is_set(variable_matches_, number(event.variable)))) {
        return false;
    }
    if (filter_.constraint.empty() && filter_.line == 0) {
        return true;
    }
    return constraint_ports.contains(event.port) &&
           (is_set(constraint_matches_, event.subject) || event.constraint() == wanted_decision_);
}

void EventLister::require_filter_known() const {
    const auto none = [](const std::vector<bool>& flags) {
        return std::count(flags.begin(), flags.end(), true) == 0;
    };
    if (satisfied_ || !source_.damage().empty()) {
        return;
    }
    if (!filter_.variable.empty() && none(variable_matches_)) {
        throw Error(fmt::format("{} has no variable named {}. `cptrace dump --port new-variable` "
                                "lists them.",
                                source_.name(), filter_.variable));
    }
    if ((!filter_.constraint.empty() || filter_.line != 0) && none(constraint_matches_) &&
        !wanted_decision_) {
        throw Error(fmt::format("{} has no constraint{}{}{}. `cptrace dump --port new-constraint` "
                                "lists them.",
                                source_.name(), filter_.constraint.empty() ? "" : " ",
                                filter_.constraint,
                                filter_.line == 0 ? "" : fmt::format(" on line {}", filter_.line)));
    }
}

NodeFinder::NodeFinder(Source& source, NodeId node) : node_(node), walker_(true) {
    const TraceIndex* index = source.index();
    walker_ = enter_near(
        source, index != nullptr ? index->events_of({number(node), number(node)}).first : 0);
}

void NodeFinder::consume(const EventBatch& batch) {
    EventNumber number = batch.first_event;
    for (const Event& event : batch.events) {
        const TreeWalker::Place place = walker_.step(event, number);
        if (!events_ && node_ports.contains(event.port) && event.node() == node_) {
            events_ = {place.first_event, number};
        }
        ++number;
    }
}

} // namespace cptrace
