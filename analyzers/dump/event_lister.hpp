// Picks out the events that a filter asks for, each with what its place in the trace implies.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

#include <functional>

namespace cptrace {

/// An event must pass every filter that is set.
struct EventFilter {
    EventNumber first = 0;
    EventNumber last = UINT64_MAX;
    PortSet ports = PortSet::all();
    /// A variable's name or alias, or an array's name for all its elements.
    std::string variable;
    /// A constraint's label (`c12`), name or kind.
    std::string constraint;
    /// The line that a constraint is charged to, or 0.
    std::uint32_t line = 0;
    std::uint64_t limit = UINT64_MAX;
};

/// Valid during the call that it is passed to.
struct ListedEvent {
    EventNumber number = 0;
    /// That of the node which the event is, goes back to, or leads up to.
    std::uint64_t depth = 0;
    Event event;
    Ranges values;
    const Extra* extra = nullptr;
    /// If the event's constraint is the latest decision: what that says.
    const Decision* decision = nullptr;
};

/// For a depth-first trace, memory is linear in the depth of the tree; otherwise in its size.
class EventLister final : public Analyzer {
public:
    using Visit = std::function<void(const ListedEvent&)>;

    /// Moves the source near the filter's first event. The source must outlive it.
    EventLister(Source& source, EventFilter filter, Visit visit);

    [[nodiscard]] PortSet needs() const override;
    void consume(const EventBatch& batch) override;
    [[nodiscard]] bool satisfied() const override { return satisfied_; }

    /// Throws Error if the filter names a variable, constraint or line that the trace lacks.
    void require_filter_known() const;

private:
    void match_declarations();
    [[nodiscard]] bool passes(const Event& event) const;

    const Source& source_;
    EventFilter filter_;
    Visit visit_;
    std::uint64_t listed_ = 0;
    bool satisfied_ = false;

    std::vector<bool> variable_matches_;
    std::vector<bool> constraint_matches_;
    std::optional<ConstraintId> wanted_decision_;
    ConstraintId decision_id_ = ConstraintId::none;
    Decision decision_;

    TreeWalker walker_;
};

/// Finds the events that lead up to a node, from the one after the node before it.
class NodeFinder final : public Analyzer {
public:
    /// Moves the source near the node.
    NodeFinder(Source& source, NodeId node);

    [[nodiscard]] PortSet needs() const override { return {Port::choice_point}; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] bool satisfied() const override { return events_.has_value(); }

    /// They end with the node's own. Empty if the trace has no such node.
    [[nodiscard]] std::optional<NumberRange> events() const { return events_; }

private:
    NodeId node_;
    TreeWalker walker_;
    std::optional<NumberRange> events_;
};

} // namespace cptrace
