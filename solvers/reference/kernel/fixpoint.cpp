// The fixpoint loop: every profile and every schedule goes through it.
#include <cptrace/solvers/reference/kernel/solver.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

namespace cptrace::reference {

Propagation Solver::propagate() {
    Propagation result = Propagation::interrupted;
    (void)Watchdog::guard(recorder_.sampler(),
                          [&] { result = strategy_ ? run_strategy() : run_agenda(); });
    return result;
}

Propagation Solver::run_agenda() {
    const auto awake = [this](Constraint constraint, const Agenda::Head& cause) {
        recorder_.awake(entries_[number(constraint)].id, cause.variable, cause.event);
        return run(constraint, false);
    };
    while (!failed_ && !stopped()) {
        if (const Constraint requested = agenda_.take_request(); requested != Constraint::none) {
            awake(requested, {});
        } else if (agenda_.advance()) {
            const Agenda::Head& head = agenda_.head();
            recorder_.schedule(head.variable, head.event);
            agenda_.wake([&](Constraint constraint) { return awake(constraint, head); });
        } else {
            return Propagation::stable;
        }
    }
    return failed_ ? Propagation::failed : Propagation::interrupted;
}

bool Solver::run(Constraint constraint, bool just_posted) {
    const Entry& entry = entries_[number(constraint)];
    active_ = constraint;
    active_id_ = entry.id;
    ++propagations_;
    recorder_.sampler().enter(just_posted ? Activity::posting : Activity::propagation, entry.id);
    const std::uint64_t reductions = store_.reductions();
    Outcome outcome = entry.propagator->propagate(store_);
    if (entry.aliased && outcome != Outcome::failed && store_.reductions() != reductions) {
        outcome = Outcome::progress;
    }
    return conclude(outcome, entry.witness, just_posted);
}

bool Solver::conclude(Outcome outcome, Var witness, bool just_posted) {
    if (outcome == Outcome::failed) [[unlikely]] {
        reject(witness);
    } else {
        agenda_.finish_run(active_, outcome);
    }
    if (recorder_.full()) {
        recorder_.conclude(active_id_, outcome, just_posted);
    }
    recorder_.sampler().enter(Activity::search);
    return !failed_;
}

void Solver::reducing(Var x, Ranges removed, Range bounds_after) {
    const Entry* const entry = active_ == Constraint::none ? nullptr : &entries_[number(active_)];
    const bool reads = entry != nullptr && (entry->aliased || entry->propagator->reads_target());
    report(x, removed, bounds_after, reads ? Var::none : x);
}

void Solver::report(Var x, Ranges removed, Range after, Var unread) {
    std::vector<ConstraintId> ids;
    if (profile_ == Family::explaining) {
        const Explanation& explanation =
            explanations_.record(x, removed, active_, watches(active_), unread);
        for (const Constraint member : recorder_.full() ? explanation : Explanation()) {
            ids.push_back(entries_[number(member)].id);
        }
    }
    const bool asks = recorder_.full() && active_ != Constraint::none;
    recorder_.reduce(active_id_, x, removed, store_.bounds(x), after,
                     {asks ? entries_[number(active_)].propagator->rule() : "", std::move(ids)});
}

/// The store keeps the last values of a variable that is wiped out. For the trace and for the
/// explanations they go too, unless the profile is `indexical`.
void Solver::reject(Var witness) {
    failed_ = true;
    rejected_ = active_;
    store_.take_changes([](Var /*x*/, SolverEvents /*events*/) {});
    const Var wiped = store_.take_wipeout();
    const bool genuine = recorder_.id(wiped) != VariableId::none;
    const Var emptied = genuine ? wiped : witness;
    if (profile_ == Family::explaining || (profile_ == Family::event && recorder_.full())) {
        report(emptied, store_.domain(emptied).ranges(), {1, 0}, Var::none);
    }
    if (profile_ == Family::explaining) {
        conflict_ = genuine ? explanations_.of(emptied) : explain(emptied, store_.min(emptied));
    }
}

} // namespace cptrace::reference
