// Declaring and posting. The fixpoint loop and the repair of a path have files of their own.
#include <cptrace/solvers/reference/kernel/solver.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

namespace cptrace::reference {
namespace {

const std::atomic<bool> never_stop = false;

} // namespace

Solver::Solver(Settings settings)
    : profile_(settings.profile), stop_(settings.stop != nullptr ? settings.stop : &never_stop),
      agenda_(store_, settings.schedule ? std::move(settings.schedule) : make_schedule("fifo")),
      recorder_(profile_, std::move(settings.recording)), strategy_(std::move(settings.strategy)) {
    if (strategy_ && profile_ != Family::event) {
        throw Error("a strategy takes the place of the queue of the event profile, and does not "
                    "go with the " +
                    std::string(name(profile_)) + " profile");
    }
    if (recorder_.full() || profile_ == Family::explaining) {
        store_.observe(this);
    }
}

Var Solver::variable(std::string name, RangeSet domain) {
    if (!domain.overlaps({&any_value, 1})) {
        throw Error("the variable " + name + " has no values");
    }
    return variable({.name = std::move(name), .domain = {std::move(domain)}});
}

Var Solver::variable(VariableDeclaration declaration) {
    RangeSet& values = declaration.domain.values;
    values.intersect({&any_value, 1});
    const Var x = add(values.empty() ? RangeSet{{0, 0}} : values);
    recorder_.add_variable(std::move(declaration));
    return x;
}

Var Solver::constant(Value value) {
    if (value < -largest_value || value > largest_value) {
        throw Error(std::to_string(value) + " is too large for the reference solver");
    }
    const auto [known, added] = constants_.try_emplace(value);
    if (added) {
        known->second = add({{value, value}});
        recorder_.add_constant();
    }
    return known->second;
}

Var Solver::add(const RangeSet& domain) {
    agenda_.add_variable();
    degrees_.push_back(0);
    return store_.add(domain);
}

Solver::Entry Solver::make_entry(PropagatorPtr propagator) const {
    Watches listed;
    propagator->attach(store_, listed);
    std::ranges::stable_sort(listed, {}, &Watch::variable);
    Entry entry{std::move(propagator)};
    for (const Watch& watch : listed) {
        if (recorder_.id(watch.variable) == VariableId::none) {
            continue;
        }
        if (!entry.watches.empty() && entry.watches.back().variable == watch.variable) {
            entry.watches.back().events |= watch.events;
            entry.aliased = true;
        } else {
            entry.watches.push_back(watch);
        }
    }
    return entry;
}

Constraint Solver::declare(PropagatorPtr propagator, ConstraintDeclaration declaration) {
    Entry entry = make_entry(std::move(propagator));
    if (declaration.scope.empty()) {
        for (const Watch& watch : entry.watches) {
            declaration.scope.push_back(recorder_.id(watch.variable));
        }
    }
    // These profiles reject a constraint only once it has emptied a domain, so it needs one.
    if (declaration.scope.empty() && profile_ != Family::indexical) {
        if (placeholder_ == Var::none) {
            placeholder_ = variable({"true", VariableType::boolean, {{{1, 1}}}, true});
        }
        declaration.scope.push_back(recorder_.id(placeholder_));
    }
    if (!declaration.scope.empty()) {
        entry.witness = recorder_.variable(declaration.scope.front());
    }
    entry.id = recorder_.declare(std::move(declaration));
    entries_.push_back(std::move(entry));
    return static_cast<Constraint>(entries_.size() - 1);
}

Constraint Solver::post(PropagatorPtr propagator, std::string text) {
    const Constraint constraint = declare(std::move(propagator), {.text = std::move(text)});
    post(constraint);
    return constraint;
}

void Solver::post(Constraint constraint) {
    if (entries_.at(number(constraint)).posted) {
        throw Error(label(entries_[number(constraint)].id) + " is posted already");
    }
    if (profile_ == Family::explaining) {
        drop_decisions();
        enter(constraint);
        recorder_.conclude(entries_[number(constraint)].id, Outcome::fixpoint, true);
        return agenda_.request(constraint);
    }
    if (searched_) {
        throw Error("only the explaining profile takes constraints after a search");
    }
    if (!failed_ && strategy_) {
        enter(constraint);
        recorder_.conclude(entries_[number(constraint)].id, Outcome::fixpoint, true);
        posted_.push_back(constraint);
    } else if (!failed_) {
        enter(constraint);
        bool holds = false;
        (void)Watchdog::guard(recorder_.sampler(), [&] { holds = run(constraint, true); });
        if (holds && profile_ == Family::indexical) {
            propagate();
        }
    }
}

void Solver::enter(Constraint constraint) {
    Entry& entry = entries_[number(constraint)];
    // `explaining` posts the whole model before it propagates. What comes later needs a node.
    if (profile_ == Family::explaining && propagations_ > 0 && !recorder_.has_nodes()) {
        failed_ ? recorder_.failure() : (void)recorder_.choice_point(1);
    }
    entry.posted = true;
    agenda_.watch(constraint, entry.watches, entry.propagator->costly());
    for (const Watch& watch : entry.watches) {
        degrees_[number(watch.variable)] += is_decision(entry.id) ? 0 : 1;
    }
    recorder_.post(entry.id);
}

Constraint Solver::decide(const Branch& branch) {
    if (failed_) {
        return Constraint::none;
    }
    const ConstraintId id = recorder_.declare(
        Decision{recorder_.id(branch.variable), branch.relation, branch.value, branch.reason});
    if (profile_ != Family::explaining) {
        active_ = Constraint::none;
        active_id_ = id;
        recorder_.post(id);
        const Outcome outcome = unless_failed(branch.apply(store_), Outcome::entailed);
        if (conclude(outcome, branch.variable, true) && profile_ == Family::indexical) {
            propagate();
        }
        return Constraint::none;
    }
    if (vacant_.empty()) {
        vacant_.push_back(static_cast<Constraint>(entries_.size()));
        entries_.emplace_back();
    }
    const Constraint constraint = vacant_.back();
    vacant_.pop_back();
    Entry& entry = entries_[number(constraint)] = make_entry(branch.propagator());
    entry.id = id;
    entry.witness = branch.variable;
    enter(constraint);
    run(constraint, true);
    return constraint;
}

void Solver::begin_search() {
    if (profile_ == Family::explaining) {
        drop_decisions();
    } else if (searched_) {
        throw Error("only the explaining profile can search twice");
    }
    searched_ = true;
}

void Solver::undo(const Mark& mark) {
    store_.undo(mark.store);
    agenda_.undo(mark.agenda);
    agenda_.drop_events();
    failed_ = false;
}

void Solver::end_search() {
    store_.forget();
}

} // namespace cptrace::reference
