#include <cptrace/analyzers/tree/tree_builder.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

namespace cptrace {
namespace {

constexpr PortSet noted_ports =
    node_ports | PortSet{Port::back_to, Port::restart, Port::new_constraint, Port::post};

bool is_branch(const NodeLabel& label) {
    return label.kind == NodeLabel::Kind::text ||
           (label.kind == NodeLabel::Kind::decision && label.decision.reason < Reason::bound);
}

} // namespace

PortSet TreeBuilder::needs() const {
    const bool any = node_ports - source_.header().ports != node_ports;
    return any ? PortSet{} : PortSet{Port::choice_point};
}

void TreeBuilder::consume(const EventBatch& batch) {
    sorted_.reset();
    samples_ = batch.samples;
    EventNumber event_number = batch.first_event;
    for (const Event& event : batch.events) {
        ++next_.own.events[number(event.port)];
        if (noted_ports.contains(event.port)) {
            note(batch, event, event_number);
        }
        ++event_number;
    }
    for (const Sample& sample : samples_) {
        next_.own.microseconds += sample.activity == Activity::tracing ? 0 : sample.microseconds;
    }
}

void TreeBuilder::note(const EventBatch& batch, const Event& event, EventNumber number) {
    if (event.port == Port::new_constraint) {
        if (is_decision(event.constraint())) {
            note_decision(event.decision());
        }
    } else if (event.port == Port::post) {
        const ConstraintDeclaration* posted = source_.catalog().find(event.constraint());
        if (posted != nullptr && posted->origin == Origin::search && !is_branch(next_.label)) {
            next_.label = labelled(posted->text.empty() ? label(event.constraint()) : posted->text);
        }
    } else if (node_ports.contains(event.port)) {
        add_node(batch, event, number);
    } else if (const Position target = choice_point(event.node());
               target != Position::none || event.port == Port::restart) {
        parent_ = latest_choice_ = event.port == Port::restart ? Position::none : target;
        next_.label = {};
        neighbourhood_ = 0;
    }
}

/// A branch labels its node. A bound on the objective does so only where there is no branch.
void TreeBuilder::note_decision(const Decision& decision) {
    neighbourhood_ += decision.reason == Reason::neighbourhood ? 1 : 0;
    if (!is_branch(next_.label)) {
        next_.label = {NodeLabel::Kind::decision, decision};
    }
}

void TreeBuilder::add_node(const EventBatch& batch, const Event& event, EventNumber number) {
    if (tree_.size() == TreeIndex::max_nodes) {
        throw Error(fmt::format("{} has more than {} nodes, which is the limit for a tree",
                                source_.name(), TreeIndex::max_nodes));
    }
    for (; !samples_.empty() && samples_.front().event <= number; samples_ = samples_.subspan(1)) {
        const Sample& sample = samples_.front();
        next_.own.microseconds += sample.activity == Activity::tracing ? 0 : sample.microseconds;
    }
    if (const Extra* extra = batch.extra(event); extra != nullptr && !extra->text.empty()) {
        next_.label = labelled(extra->text);
    } else if (neighbourhood_ > 1 && !is_branch(next_.label)) {
        next_.label =
            labelled(fmt::format("a neighbourhood of {} fixed variables", neighbourhood_));
    }
    next_.id = event.node();
    next_.kind = event.port;
    next_.event = number;

    const Position position = position_at(tree_.size());
    tree_.append(next_, event.port == Port::skipped ? latest_choice_ : parent_);
    if (event.subject == plain_ids_ && plain_ids_ + 1 == tree_.size()) {
        ++plain_ids_;
    } else if (event.port == Port::choice_point) {
        choice_points_.emplace(event.node(), position);
    }
    parent_ = event.port == Port::skipped ? parent_ : position;
    latest_choice_ = event.port == Port::choice_point ? position : latest_choice_;
    if (event.port == Port::solution) {
        add_milestone(event, number);
    }
    next_ = {};
    neighbourhood_ = 0;
}

void TreeBuilder::add_milestone(const Event& event, EventNumber number) {
    std::deque<Milestone>& milestones = tree_.milestones_;
    if (milestones.size() > 1 && milestones.back().objective == Objective{}) {
        milestones.pop_back();
    }
    const Effort so_far = tree_.nodes_.effort_before(tree_.size());
    milestones.push_back({event.node(), event.objective(), so_far.of(Port::solution),
                          so_far.nodes(), so_far.of(Port::failure), number, so_far.seconds()});
}

Position TreeBuilder::choice_point(NodeId id) const {
    if (number(id) < plain_ids_) {
        return position_at(number(id));
    }
    const auto found = choice_points_.find(id);
    return found == choice_points_.end() ? Position::none : found->second;
}

NodeLabel TreeBuilder::labelled(const std::string& text) {
    auto found = text_numbers_.find(text);
    if (found == text_numbers_.end()) {
        found = text_numbers_.emplace(tree_.texts_.emplace_back(text), text_numbers_.size()).first;
    }
    return {NodeLabel::Kind::text, {.value = found->second}};
}

const TreeIndex& TreeBuilder::tree() {
    if (tree_.in_place_) {
        return tree_;
    }
    return sorted_ ? *sorted_ : sorted_.emplace(tree_.sorted());
}

TreeIndex TreeBuilder::take() {
    text_numbers_ = {};
    choice_points_ = {};
    sorted_.reset();
    TreeIndex tree = std::move(tree_);
    return tree.in_place_ ? std::move(tree) : tree.sorted();
}

} // namespace cptrace
