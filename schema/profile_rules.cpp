// The rules that a solver profile adds. The table in rules.cpp says which profile has which.
#include <cptrace/schema/rule_checker.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {

void RuleChecker::check_profile(const EventBatch& batch, const Event& event) {
    require(Rule::port_absent, !absent_.contains(event.port), [&] {
        return fmt::format("the {} profile has no port {}", name(profile_), name(event.port));
    });
    switch (event.port) {
    case Port::post:
        return check_profile_post(event);
    case Port::awake:
        return check_profile_awake(event);
    case Port::schedule:
        return check_profile_schedule(event);
    case Port::reduce:
        return check_profile_reduce(batch, event);
    case Port::choice_point:
    case Port::solution:
    case Port::failure:
        return check_profile_node(event);
    case Port::reject:
        return require(Rule::reject_after_wipeout, state_.empty_domains() > 0, [&] {
            return label(event.constraint()) + " is rejected, but no domain is empty";
        });
    case Port::entail:
        return require(Rule::entail_after_post, !state_.constraint(event.constraint()).awoken,
                       [&] { return label(event.constraint()) + " is entailed after an awake"; });
    case Port::restore:
        if (profile_ == SolverProfile::explaining) {
            require(Rule::restore_explained,
                    ledger_.stale_values(event.variable).includes(batch.values(event)), [&] {
                        return "no removed constraint explains the values restored to " +
                               catalog_.name(event.variable);
                    });
            ledger_.apply(batch, event);
        }
        return;
    case Port::remove:
        return ledger_.apply(batch, event);
    default:
        return;
    }
}

void RuleChecker::check_profile_post(const Event& event) {
    require_none_active(Rule::one_active, event);
    const ConstraintDeclaration* declaration = catalog_.find(event.constraint());
    const bool initial = declaration != nullptr && declaration->origin == Origin::model &&
                         state_.current_node() == NodeId::none;
    require(Rule::propagate_after_posts, !initial || !reduced_,
            [&] { return label(event.constraint()) + " is posted after propagation began"; });
    posted_at_ = event_number_;
}

void RuleChecker::check_profile_awake(const Event& event) {
    require_none_active(Rule::one_active, event);
    require_may_propagate(event);
    const Cause cause{event.variable, event.solver_events()};
    // An explaining solver runs constraints with no event: after all the posts, and after a repair.
    const bool holds = cause.variable == VariableId::none ? profile_ == SolverProfile::explaining
                                                          : cause == state_.head();
    require(Rule::awake_head, holds, [&] {
        return label(event.constraint()) + " is not woken by the event at the head of the queue";
    });
}

void RuleChecker::check_profile_schedule(const Event& event) {
    require_none_active(Rule::schedule_idle, event);
    require_may_propagate(event);
    const SolverEvents kind = event.solver_events();
    require(Rule::schedule_one_event,
            std::has_single_bit(kind) && (state_.queued(event.variable) & kind) != 0,
            [] { return "schedule must take one event that waits in the queue"; });
    const bool deferred = number(event.variable) < reduced_at_.size() &&
                          reduced_at_[number(event.variable)] < posted_at_;
    require(Rule::propagate_each_post, !deferred, [&] {
        return fmt::format("an event on {} waited in the queue past a post",
                           catalog_.name(event.variable));
    });
}

void RuleChecker::check_profile_reduce(const EventBatch& batch, const Event& event) {
    require_may_propagate(event);
    require(Rule::reduce_not_empty, event.range_count > 0,
            [&] { return "nothing is removed from " + catalog_.name(event.variable); });
    require(Rule::reduce_one_event, std::has_single_bit(event.solver_events()), [&] {
        return fmt::format("the reduction raises {} solver events, and not one",
                           std::popcount(event.solver_events()));
    });
    reduced_ = true;
    if (!state_.declared(event.variable)) {
        return;
    }
    if (profile_ == SolverProfile::indexical) {
        reduced_at_.resize(catalog_.variables.size());
        reduced_at_[number(event.variable)] = event_number_;
    } else if (profile_ == SolverProfile::explaining) {
        check_explanation(batch, event);
        ledger_.apply(batch, event);
    }
}

void RuleChecker::check_after_reduce(const Event& event, Range bounds_before) {
    const VariableType type = catalog_.find(event.variable)->type;
    if (type == VariableType::set || type == VariableType::term) {
        return;
    }
    const RangeSet& values = state_.domain(event.variable).values;
    require(Rule::reduce_leaves_value, !values.empty(), [&] {
        return fmt::format("the domain of {} is emptied, where the constraint should be rejected",
                           catalog_.name(event.variable));
    });
    require(Rule::reduce_raises_all,
            values.empty() || event.range_count == 0 ||
                event.solver_events() == events_raised(bounds_before, {values.min(), values.max()}),
            [&] {
                return "the solver events raised do not match the change to " +
                       catalog_.name(event.variable);
            });
}

void RuleChecker::check_explanation(const EventBatch& batch, const Event& event) {
    const Extra* extra = batch.extra(event);
    const ConstraintId reducer = event.constraint();
    const bool given = extra != nullptr && std::count(extra->constraints.begin(),
                                                      extra->constraints.end(), reducer) > 0;
    require(Rule::explanation_given, given,
            [&] { return "the reduction has no explanation that names " + label(reducer); });
    if (extra == nullptr) {
        return;
    }
    std::span<const VariableId> scope(&event.variable, 1);
    if (const ConstraintDeclaration* declaration = catalog_.find(reducer)) {
        scope = declaration->scope;
    }
    for (const ConstraintId member : extra->constraints) {
        const bool stored = state_.constraint(member).status != ConstraintStatus::outside;
        require(Rule::explanation_in_store, stored,
                [&] { return label(member) + " is in the explanation, but not in the store"; });
        const bool derived =
            member == reducer || std::any_of(scope.begin(), scope.end(), [&](VariableId variable) {
                return ledger_.names(variable, member);
            });
        require(Rule::explanation_derived, derived || !stored, [&] {
            return fmt::format("{} explains no earlier removal from the variables of {}",
                               label(member), label(reducer));
        });
    }
}

void RuleChecker::check_profile_node(const Event& event) {
    const bool rejected = state_.rejected_constraints() > 0;
    if (event.port == Port::failure) {
        require(Rule::failure_rejected, rejected,
                [] { return "a failure needs a rejected constraint"; });
    } else if (event.port == Port::solution) {
        require(Rule::solution_not_rejected, !rejected,
                [] { return "a solution has a rejected constraint"; });
        require_all_restored();
    } else {
        require(Rule::node_at_fixpoint, !rejected,
                [] { return "a choice point has a rejected constraint"; });
    }
    require_none_active(Rule::node_at_fixpoint, event);
}

void RuleChecker::require_may_propagate(const Event& event) {
    require(Rule::quiet_after_reject, state_.rejected_constraints() == 0,
            [&] { return fmt::format("{} while a constraint is rejected", name(event.port)); });
    require_all_restored();
}

void RuleChecker::require_none_active(Rule rule, const Event& event) {
    require(rule, state_.active_constraints() == 0,
            [&] { return fmt::format("{} while a constraint is active", name(event.port)); });
}

void RuleChecker::require_all_restored() {
    if (applies(Rule::restore_complete)) {
        const VariableId variable = ledger_.stale_variable();
        require(Rule::restore_complete, variable == VariableId::none, [&] {
            return fmt::format("values of {} are still gone, though a constraint that explains "
                               "them was removed",
                               catalog_.name(variable));
        });
    }
}

} // namespace cptrace
