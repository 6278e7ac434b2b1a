// The rules that hold for a trace of any solver.
#include <cptrace/schema/rule_checker.hpp>

#include <fmt/format.h>

namespace cptrace {
namespace {

bool promises_depth_first(const Header& header, SolverProfile profile) {
    return header.depth_first || profile == SolverProfile::gecode;
}

} // namespace

RuleChecker::RuleChecker(const Header& header, const Catalog& catalog, SolverProfile profile,
                         Report report)
    : catalog_(catalog), profile_(profile), depth_first_(promises_depth_first(header, profile)),
      report_(std::move(report)), state_(catalog, depth_first_), absent_(absent_ports(profile)) {
    use_ports(whole_ports(header));
    ports_ = header.ports;
}

void RuleChecker::use_ports(PortSet ports) {
    ports_ = ports;
    applied_ = 0;
    for (const RuleDescription& rule : all_rules()) {
        if (rule.in(profile_) && ports.contains(rule.needs)) {
            applied_ |= std::uint64_t{1} << number(rule.rule);
        }
    }
}

void RuleChecker::consume(const EventBatch& batch) {
    event_number_ = batch.first_event;
    for (const Event& event : batch.events) {
        check_generic(batch, event);
        if (profile_ != SolverProfile::generic) {
            check_profile(batch, event);
        }
        if (event.port == Port::reduce && state_.declared(event.variable)) {
            const RangeSet& values = state_.domain(event.variable).values;
            const Range before = values.empty() ? Range{} : Range{values.min(), values.max()};
            state_.apply(batch, event);
            check_after_reduce(event, before);
        } else {
            state_.apply(batch, event);
        }
        ++event_number_;
    }
}

void RuleChecker::check_generic(const EventBatch& batch, const Event& event) {
    require(Rule::port_listed, ports_.contains(event.port),
            [&] { return fmt::format("the trace does not list the port {}", name(event.port)); });
    switch (event.port) {
    case Port::new_variable:
        require(Rule::variable_new, !state_.declared(event.variable),
                [&] { return catalog_.name(event.variable) + " is declared twice"; });
        return require(Rule::variable_declared, catalog_.find(event.variable) != nullptr,
                       [&] { return catalog_.name(event.variable) + " has no declaration"; });
    case Port::new_constraint:
        return check_new_constraint(event);
    case Port::post:
        return check_post(event);
    case Port::choice_point:
    case Port::solution:
    case Port::failure:
    case Port::skipped:
        return check_node(event);
    case Port::back_to:
    case Port::restart:
        return check_back_to(event);
    case Port::remove:
        return require(Rule::remove_in_store,
                       state_.constraint(event.constraint()).status != ConstraintStatus::outside,
                       [&] { return label(event.constraint()) + " is not in the store"; });
    case Port::restore:
        return check_restore(event, batch.values(event));
    case Port::reduce:
        return check_reduce(event, batch.values(event));
    case Port::suspend:
        return require_status(Rule::suspend_active, event, ConstraintStatus::active);
    case Port::entail:
        return require_status(Rule::entail_active, event, ConstraintStatus::active);
    case Port::reject:
        return require_status(Rule::reject_active, event, ConstraintStatus::active);
    case Port::awake:
        require_status(Rule::awake_sleeping, event, ConstraintStatus::sleeping);
        return require_pending(Rule::awake_pending, event);
    case Port::schedule:
        if (event.constraint() != ConstraintId::none) {
            require_status(Rule::schedule_sleeping, event, ConstraintStatus::sleeping);
        }
        return require_pending(Rule::schedule_pending, event);
    case Port::level:
        if (event.level() != Level::full && !level_dropped_at_) {
            level_dropped_at_ = event_number_;
            use_ports(ports_ - propagation_ports);
        }
        return;
    case Port::nogood:
    case Port::annotation:
        return;
    }
}

void RuleChecker::check_new_constraint(const Event& event) {
    const ConstraintId id = event.constraint();
    const ConstraintDeclaration* declaration = catalog_.find(id);
    require(Rule::constraint_new, !state_.was_declared(id),
            [&] { return label(id) + " is declared twice"; });
    require(Rule::constraint_new, declaration != nullptr || is_decision(id),
            [&] { return label(id) + " has no declaration"; });
    std::span<const VariableId> scope(&event.variable, is_decision(id) ? 1 : 0);
    if (declaration != nullptr) {
        scope = declaration->scope;
    }
    for (const VariableId variable : scope) {
        require(Rule::scope_declared, state_.declared(variable), [&] {
            return fmt::format("{} is on {}, which is not declared", label(id),
                               catalog_.name(variable));
        });
    }
}

void RuleChecker::check_post(const Event& event) {
    const ConstraintId id = event.constraint();
    require(Rule::post_declared, state_.declared(id), [&] {
        return label(id) + (state_.was_declared(id) ? " was declared on a branch that is left"
                                                    : " is not declared");
    });
    require_status(Rule::post_outside_store, event, ConstraintStatus::outside);
}

void RuleChecker::check_node(const Event& event) {
    require(Rule::node_new, !state_.exists(event.node()),
            [&] { return fmt::format("node {} exists already", event.subject); });
    require(Rule::node_under_leaf, !state_.at_leaf() || event.port == Port::skipped, [&] {
        return fmt::format("node {} follows the leaf {} with no back-to", event.subject,
                           number(state_.current_node()));
    });
}

void RuleChecker::check_back_to(const Event& event) {
    if (state_.saved(event.node())) {
        return;
    }
    // A depth-first state has forgotten what kind the nodes off its path were.
    const bool off_path =
        depth_first_ && state_.exists(event.node()) && event.node() != state_.current_node();
    require(off_path ? Rule::back_to_ancestor : Rule::back_to_choice_point, false, [&] {
        return fmt::format("node {} is not a choice point{}", event.subject,
                           off_path ? " on the current path" : "");
    });
}

void RuleChecker::check_reduce(const Event& event, Ranges values) {
    if (event.constraint() != ConstraintId::none || ports_.contains(Port::post)) {
        require_status(Rule::reduce_active, event, ConstraintStatus::active);
        require(Rule::reduce_in_scope, state_.in_scope(event.constraint(), event.variable), [&] {
            return fmt::format("{} is not in the scope of {}", catalog_.name(event.variable),
                               label(event.constraint()));
        });
    }
    if (!require_variable(event)) {
        return;
    }
    const Domain& domain = state_.domain(event.variable);
    const bool fits_type = event.change() == Change::remove_values ||
                           catalog_.find(event.variable)->type == VariableType::set;
    const bool within = domain.values.includes(values) && !domain.required.overlaps(values);
    require(Rule::reduce_within_domain, within && fits_type, [&] {
        RangeSet open = domain.values;
        open.subtract(domain.required.ranges());
        return fmt::format("{} is not within the domain of {}, which is {}",
                           catalog_.values_text(event.variable, values),
                           catalog_.name(event.variable),
                           catalog_.values_text(event.variable, open.ranges()));
    });
}

void RuleChecker::check_restore(const Event& event, Ranges values) {
    if (!require_variable(event)) {
        return;
    }
    const Domain& initial = catalog_.find(event.variable)->domain;
    const Domain& domain = state_.domain(event.variable);
    const auto message = [&](std::string_view fault) {
        return fmt::format("{} {} {}", catalog_.values_text(event.variable, values), fault,
                           catalog_.name(event.variable));
    };
    require(Rule::restore_within_initial,
            initial.values.includes(values) && !initial.required.overlaps(values),
            [&] { return message("is not within the initial domain of"); });
    require(Rule::restore_disjoint,
            event.change() == Change::require_elements ? domain.required.includes(values)
                                                       : !domain.values.overlaps(values),
            [&] { return message("overlaps the domain of"); });
}

void RuleChecker::require_status(Rule rule, const Event& event, ConstraintStatus status) {
    const ConstraintStatus actual = state_.constraint(event.constraint()).status;
    require(rule, actual == status, [&] {
        const ConstraintId id = event.constraint();
        const ConstraintDeclaration* constraint = catalog_.find(id);
        const bool described = constraint != nullptr && !constraint->text.empty();
        return fmt::format("{} needs {}{} to be {}, but it is {}", name(event.port), label(id),
                           described ? " (" + constraint->text + ")" : "", name(status),
                           state_.was_declared(id) ? name(actual) : "not declared");
    });
}

void RuleChecker::require_pending(Rule rule, const Event& event) {
    if (event.variable == VariableId::none) {
        return;
    }
    // A cause with a variable and no kind stands for any event on that variable.
    const SolverEvents kinds = event.detail == 0 ? solver_event::all : event.solver_events();
    require(rule, (state_.pending(event.variable) & kinds) != 0, [&] {
        return fmt::format("no such solver event is pending on {}", catalog_.name(event.variable));
    });
}

bool RuleChecker::require_variable(const Event& event) {
    const bool declared = state_.declared(event.variable);
    require(Rule::variable_declared, declared,
            [&] { return catalog_.name(event.variable) + " is not declared"; });
    return declared;
}

} // namespace cptrace
