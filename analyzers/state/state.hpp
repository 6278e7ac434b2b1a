// The domains and the constraint store at one moment of a search.
#pragma once

#include <cptrace/analyzers/path/path_decision.hpp>
#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/analyzers/state/optionals.hpp>
#include <cptrace/schema/state.hpp>

namespace cptrace {

struct VariableAt {
    VariableId id = VariableId::none;
    Domain domain;
    /// At the parent, if that differs.
    std::optional<Domain> before;
};

struct OptionalAt {
    Optional optional;
    Presence now = Presence::unknown;
    /// At the parent.
    Presence before = Presence::unknown;
};

struct ConstraintAt {
    ConstraintId id = ConstraintId::none;
    ConstraintStatus status = ConstraintStatus::outside;
    /// At the parent.
    ConstraintStatus before = ConstraintStatus::outside;
    /// Whether its post had an explanation.
    bool derived = false;

    [[nodiscard]] bool is_new() const { return before == ConstraintStatus::outside; }
    /// Whether it was derived, and is still at work.
    [[nodiscard]] bool is_held() const {
        return derived &&
               (status == ConstraintStatus::active || status == ConstraintStatus::sleeping);
    }
};

/// A reduce or a restore on the path.
struct DomainChange {
    EventNumber event = 0;
    /// The node that it led to, or none if the path ends first.
    NodeId node = NodeId::none;
    Port port = Port::reduce;
    Change change = Change::remove_values;
    VariableId variable = VariableId::none;
    RangeSet values;
    Domain after;
    ConstraintId constraint = ConstraintId::none;
};

struct State {
    Moment moment;
    /// That of the moment's own event.
    Port port = Port::annotation;
    /// The latest node before the moment. After a restart, the node whose state it took.
    NodeId parent = NodeId::none;
    std::uint64_t depth = 0;
    /// Those in the store, oldest first.
    std::vector<PathDecision> decisions;
    /// Those that were declared by then, in the order of their ids.
    std::vector<VariableAt> variables;
    std::vector<ConstraintAt> constraints;
    /// The constraint or decision that was rejected since the parent, if any.
    PathDecision rejected;

    /// Of the variables asked for. A long one has lost its middle, before `history[history_gap]`.
    std::vector<DomainChange> history;
    std::size_t history_gap = 0;
    std::uint64_t history_left_out = 0;
    /// Whether the events, and their numbers in the decisions and the history, are a replay's.
    bool replayed = false;
    /// The terms of the term variables that are bound, by name.
    std::unordered_map<std::string, std::string> terms;
    /// The model's optional variables, by name.
    std::map<std::string, OptionalAt, std::less<>> optionals;
};

/// Null if the state does not list it.
[[nodiscard]] const VariableAt* variable_at(const State& state, VariableId id);

/// A constraint's text, in which each term variable that is bound by then gives way to its term.
[[nodiscard]] std::string current_text(const Catalog& catalog, const State& state, ConstraintId id);

/// The derived constraints that are still at work, oldest first.
[[nodiscard]] std::vector<ConstraintAt> held_constraints(const State& state, bool only_new);

struct StateOptions {
    /// The variables whose history is wanted. If there are any, the state lists no others.
    std::vector<VariableId> variables;
    std::uint64_t most_history = 40;
};

/// Needs the reduce port. Memory is linear in the size of the model and the depth of the path.
[[nodiscard]] State read_state(PathReader& reader, const Path& path,
                               const StateOptions& options = {});

} // namespace cptrace
