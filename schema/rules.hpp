// The rules that a trace must keep, and the profiles that narrow them for a family of solvers.
#pragma once

#include <cptrace/schema/ids.hpp>
#include <cptrace/schema/ports.hpp>

#include <span>

namespace cptrace {

enum class SolverProfile : std::uint8_t { generic, indexical, event, explaining, gecode };

[[nodiscard]] std::string_view name(SolverProfile profile);
/// In the order of the enumeration.
[[nodiscard]] std::span<const std::string_view> solver_profile_names();
[[nodiscard]] std::optional<SolverProfile> profile_named(std::string_view text);

/// The ports that a solver of this family never emits.
[[nodiscard]] PortSet absent_ports(SolverProfile profile);

/// Whether a solver of this family can find one constraint failed while another changes a variable,
/// and so charge the rejection to the other.
[[nodiscard]] bool misplaces_rejections(SolverProfile profile);

enum class Rule : std::uint8_t {
    port_listed,
    variable_new,
    variable_declared,
    constraint_new,
    scope_declared,
    post_declared,
    post_outside_store,
    node_new,
    node_under_leaf,
    back_to_choice_point,
    back_to_ancestor,
    remove_in_store,
    restore_within_initial,
    restore_disjoint,
    reduce_active,
    reduce_in_scope,
    reduce_within_domain,
    suspend_active,
    entail_active,
    reject_active,
    awake_sleeping,
    awake_pending,
    schedule_sleeping,
    schedule_pending,

    port_absent,
    one_active,
    quiet_after_reject,
    solution_not_rejected,
    schedule_idle,
    schedule_one_event,
    awake_head,
    reduce_not_empty,
    reduce_one_event,
    reduce_leaves_value,
    reduce_raises_all,
    reject_after_wipeout,
    entail_after_post,
    failure_rejected,
    propagate_each_post,
    propagate_after_posts,
    explanation_given,
    explanation_in_store,
    explanation_derived,
    restore_explained,
    restore_complete,
    node_at_fixpoint,
};

struct RuleDescription {
    Rule rule;
    /// As `check` reports it, such as `reduce-in-scope`.
    std::string_view name;
    /// The ports without which the rule cannot be judged.
    PortSet needs;
    /// One bit for each SolverProfile that has the rule.
    std::uint8_t profiles;

    [[nodiscard]] bool in(SolverProfile profile) const {
        return ((profiles >> number(profile)) & 1U) != 0;
    }
};

[[nodiscard]] std::span<const RuleDescription> all_rules();
[[nodiscard]] std::string_view name(Rule rule);

struct Violation {
    EventNumber event = 0;
    Rule rule = Rule::port_listed;
    std::string message;
};

} // namespace cptrace
