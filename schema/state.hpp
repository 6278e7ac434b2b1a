// The observed state of a solver, rebuilt from its events.
#pragma once

#include <cptrace/schema/event.hpp>

#include <unordered_map>

namespace cptrace {

enum class ConstraintStatus : std::uint8_t { outside, active, sleeping, entailed, rejected };

[[nodiscard]] std::string_view name(ConstraintStatus status);

/// Applies a reduce or a restore of these values.
void apply_change(Domain& domain, Port port, Change change, Ranges values);

/// Whether the variable has no value left. A set may well hold nothing.
[[nodiscard]] bool is_empty(const VariableDeclaration& variable, const Domain& domain);

/// The status that an event of this port gives to its constraint, if any.
[[nodiscard]] std::optional<ConstraintStatus> status_after(Port port);

/// One solver event on one variable, or none.
struct Cause {
    VariableId variable = VariableId::none;
    SolverEvents event = 0;

    bool operator==(const Cause&) const = default;
};

struct ConstraintState {
    ConstraintStatus status = ConstraintStatus::outside;
    /// Whether it is active through an awake, and not through its post.
    bool awoken = false;
    /// The solver event that woke it.
    Cause cause;
};

/// Applies the effect of each event, whether or not the event keeps the rules: RuleChecker judges
/// that. For a depth-first trace, memory is linear in the changes along the current path. Any other
/// trace may return to any choice point, so the changes of the whole tree are kept.
class ObservedState {
public:
    /// The catalog must outlive the state, and may grow between events.
    ObservedState(const Catalog& catalog, bool depth_first);

    void apply(const EventBatch& batch, const Event& event);

    [[nodiscard]] bool declared(VariableId id) const {
        return number(id) < variable_declared_.size() && variable_declared_[number(id)] != 0;
    }
    [[nodiscard]] bool declared(ConstraintId id) const;
    /// Whether a decision of this id was ever declared, on any branch.
    [[nodiscard]] bool was_declared(ConstraintId id) const;
    [[nodiscard]] bool exists(NodeId id) const;
    /// Whether back-to can restore this node.
    [[nodiscard]] bool saved(NodeId id) const { return saved_at_.contains(id); }
    [[nodiscard]] bool on_path(NodeId id) const;

    /// The variable must be declared.
    [[nodiscard]] const Domain& domain(VariableId id) const {
        return variables_[number(id)].value.domain;
    }
    [[nodiscard]] SolverEvents pending(VariableId id) const {
        return declared(id) ? variables_[number(id)].value.pending : 0;
    }
    /// Of the pending events, those raised since a schedule last took them.
    [[nodiscard]] SolverEvents queued(VariableId id) const {
        return declared(id) ? variables_[number(id)].value.queued : 0;
    }
    /// The event that the latest schedule took.
    [[nodiscard]] Cause head() const { return totals_.head; }

    [[nodiscard]] ConstraintState constraint(ConstraintId id) const;
    [[nodiscard]] bool in_scope(ConstraintId id, VariableId variable) const;
    /// What a declared decision says, or null.
    [[nodiscard]] const Decision* decision(ConstraintId id) const;

    [[nodiscard]] std::uint64_t active_constraints() const { return totals_.active; }
    [[nodiscard]] std::uint64_t rejected_constraints() const { return totals_.rejected; }
    [[nodiscard]] std::uint64_t empty_domains() const { return totals_.empty; }

    [[nodiscard]] NodeId current_node() const { return current_; }
    [[nodiscard]] bool at_leaf() const { return at_leaf_; }

private:
    struct VariableState {
        Domain domain;
        SolverEvents pending = 0;
        SolverEvents queued = 0;
    };

    /// A value, and the stretch of events in which it was last saved.
    template <class T>
    struct Stamped {
        T value;
        std::uint64_t stamp = 0;
    };

    struct Totals {
        std::uint64_t active = 0;
        std::uint64_t rejected = 0;
        std::uint64_t empty = 0;
        Cause head;
    };

    /// The values on the far side of a stretch of events. Swapping them with the state undoes the
    /// stretch, and swapping them again redoes it.
    struct Changes {
        std::vector<std::pair<VariableId, VariableState>> variables;
        /// Entries past this count are spare, and keep their memory for reuse.
        std::size_t variable_count = 0;
        std::vector<std::pair<ConstraintId, ConstraintState>> constraints;
        std::vector<ConstraintId> decisions;
        Totals totals;
    };

    struct SavedNode {
        NodeId id = NodeId::none;
        std::size_t parent = 0;
        /// Its position in path_ while it is on the path.
        std::size_t height = 0;
        Changes changes;
    };

    struct DecisionEntry {
        Decision decision;
        Stamped<ConstraintState> state;
    };

    void declare_variable(VariableId id);
    void declare_constraint(const Event& event);
    void change_domain(const EventBatch& batch, const Event& event);
    void set_constraint(ConstraintId id, ConstraintState state);
    VariableState& variable_to_change(VariableId id);
    Stamped<ConstraintState>* slot(ConstraintId id);

    void create_node(const Event& event);
    void go_back(NodeId id);
    void swap_with(Changes& changes);
    void discard(Changes& changes);

    const Catalog& catalog_;
    bool depth_first_;

    std::vector<std::uint8_t> variable_declared_;
    std::vector<Stamped<VariableState>> variables_;
    std::vector<std::uint8_t> constraint_declared_;
    std::vector<Stamped<ConstraintState>> constraints_;
    std::vector<std::vector<VariableId>> sorted_scopes_;
    std::unordered_map<ConstraintId, DecisionEntry> decisions_;
    RangeSet decision_ids_;
    Totals totals_;

    RangeSet node_ids_;
    NodeId current_ = NodeId::none;
    bool at_leaf_ = false;
    /// In a depth-first trace, entry i is reused for whichever node has height i.
    std::vector<SavedNode> saved_;
    std::unordered_map<NodeId, std::size_t> saved_at_;
    std::vector<std::size_t> path_;
    /// Since the last node of the path.
    Changes open_;
    std::uint64_t stamp_ = 1;
};

} // namespace cptrace
