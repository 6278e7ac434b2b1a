#include <cptrace/schema/rules.hpp>

namespace cptrace {
namespace {

constexpr std::array<std::string_view, 5> profile_names{"generic", "indexical", "event",
                                                        "explaining", "gecode"};

constexpr std::uint8_t only(SolverProfile profile) {
    return static_cast<std::uint8_t>(1U << number(profile));
}

constexpr std::uint8_t indexical = only(SolverProfile::indexical);
constexpr std::uint8_t explaining = only(SolverProfile::explaining);
constexpr std::uint8_t gecode = only(SolverProfile::gecode);
constexpr std::uint8_t one_event = only(SolverProfile::event) | explaining;
constexpr std::uint8_t queued = indexical | one_event;
constexpr std::uint8_t narrowed = queued | gecode;
constexpr std::uint8_t every = narrowed | only(SolverProfile::generic);

/// What it takes to follow the store, a constraint's status in it, and the domains.
constexpr PortSet store{Port::new_constraint, Port::post};
constexpr PortSet status = store | PortSet{Port::awake, Port::suspend};
constexpr PortSet domains{Port::new_variable, Port::reduce};

constexpr PortSet with(PortSet ports, Port port) {
    return ports | PortSet{port};
}

constexpr std::array<RuleDescription, 46> rules{{
    {Rule::port_listed, "port-listed", {}, every},
    {Rule::variable_new, "variable-new", {Port::new_variable}, every},
    {Rule::variable_declared, "variable-declared", {Port::new_variable}, every},
    {Rule::constraint_new, "constraint-new", {Port::new_constraint}, every},
    {Rule::scope_declared, "scope-declared", {Port::new_variable, Port::new_constraint}, every},
    {Rule::post_declared, "post-declared", store, every},
    {Rule::post_outside_store, "post-outside-store", store, every},
    {Rule::node_new, "node-new", {}, every},
    {Rule::node_under_leaf, "node-under-leaf", {Port::back_to}, every & ~explaining},
    {Rule::back_to_choice_point, "back-to-choice-point", {Port::choice_point}, every},
    {Rule::back_to_ancestor, "back-to-ancestor", {Port::choice_point}, every},
    {Rule::remove_in_store, "remove-in-store", store, every},
    {Rule::restore_within_initial, "restore-within-initial", {Port::new_variable}, every},
    {Rule::restore_disjoint, "restore-disjoint", domains, every},
    {Rule::reduce_active, "reduce-active", status, every},
    {Rule::reduce_in_scope, "reduce-in-scope", {Port::new_constraint, Port::reduce}, every},
    {Rule::reduce_within_domain, "reduce-within-domain", domains, every},
    {Rule::suspend_active, "suspend-active", status, every},
    {Rule::entail_active, "entail-active", status, every},
    {Rule::reject_active, "reject-active", status, every},
    {Rule::awake_sleeping, "awake-sleeping", status, every},
    {Rule::awake_pending, "awake-pending", domains, every},
    {Rule::schedule_sleeping, "schedule-sleeping", status, every},
    {Rule::schedule_pending, "schedule-pending", domains, every},

    {Rule::port_absent, "port-absent", {}, narrowed},
    {Rule::one_active, "one-active", status, narrowed},
    {Rule::quiet_after_reject, "quiet-after-reject", with(store, Port::reject), narrowed},
    {Rule::solution_not_rejected, "solution-not-rejected", with(store, Port::reject), narrowed},
    {Rule::schedule_idle, "schedule-idle", status, queued},
    {Rule::schedule_one_event, "schedule-one-event", domains, queued},
    {Rule::awake_head, "awake-head", with(domains, Port::schedule), queued},
    {Rule::reduce_not_empty, "reduce-not-empty", {Port::reduce}, one_event | gecode},
    {Rule::reduce_one_event, "reduce-one-event", {Port::reduce}, one_event},
    {Rule::reduce_leaves_value, "reduce-leaves-value", domains, indexical | gecode},
    {Rule::reduce_raises_all, "reduce-raises-all", domains, gecode},
    {Rule::reject_after_wipeout, "reject-after-wipeout", domains, one_event},
    {Rule::entail_after_post, "entail-after-post", status, indexical},
    {Rule::failure_rejected, "failure-rejected", with(store, Port::reject), one_event},
    {Rule::propagate_each_post, "propagate-each-post", with(domains, Port::post), indexical},
    {Rule::propagate_after_posts, "propagate-after-posts", with(store, Port::reduce), explaining},
    {Rule::explanation_given, "explanation-given", {Port::reduce}, explaining},
    {Rule::explanation_in_store, "explanation-in-store", with(store, Port::reduce), explaining},
    {Rule::explanation_derived, "explanation-derived", store | domains, explaining},
    {Rule::restore_explained, "restore-explained", with(domains, Port::remove), explaining},
    {Rule::restore_complete, "restore-complete", with(domains, Port::restore), explaining},
    {Rule::node_at_fixpoint, "node-at-fixpoint", status, gecode},
}};

constexpr bool in_order() {
    for (std::size_t i = 0; i < rules.size(); ++i) {
        if (number(rules[i].rule) != i) {
            return false;
        }
    }
    return true;
}
static_assert(in_order(), "a Rule is its own position in the table");

} // namespace

std::string_view name(SolverProfile profile) {
    return profile_names.at(number(profile));
}

std::optional<SolverProfile> profile_named(std::string_view text) {
    for (std::size_t i = 0; i < profile_names.size(); ++i) {
        if (profile_names[i] == text) {
            return static_cast<SolverProfile>(i);
        }
    }
    return std::nullopt;
}

std::span<const std::string_view> solver_profile_names() {
    return profile_names;
}

bool misplaces_rejections(SolverProfile profile) {
    return profile == SolverProfile::gecode;
}

PortSet absent_ports(SolverProfile profile) {
    switch (profile) {
    case SolverProfile::indexical:
        return {Port::remove, Port::restore};
    case SolverProfile::event:
        return {Port::remove, Port::restore, Port::entail};
    case SolverProfile::explaining:
        return {Port::back_to, Port::entail};
    case SolverProfile::gecode:
        return {Port::remove, Port::restore, Port::schedule};
    case SolverProfile::generic:
        break;
    }
    return {};
}

std::span<const RuleDescription> all_rules() {
    return rules;
}

std::string_view name(Rule rule) {
    return rules.at(number(rule)).name;
}

} // namespace cptrace
