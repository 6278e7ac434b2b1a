// Taking constraints out of the store, which only the explaining profile can do.
#include <cptrace/solvers/reference/kernel/solver.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {

void Solver::retract(Constraint constraint) {
    if (profile_ != Family::explaining) {
        throw Error("only the explaining profile can retract a constraint");
    }
    if (!entries_.at(number(constraint)).posted) {
        throw Error(label(entries_[number(constraint)].id) + " is not posted");
    }
    drop_decisions();
    repair({constraint});
}

void Solver::drop_decisions() {
    if (!std::exchange(searched_, false)) {
        return;
    }
    std::vector<Constraint> decisions;
    for (std::uint32_t i = 0; i < entries_.size(); ++i) {
        if (entries_[i].posted && is_decision(entries_[i].id)) {
            decisions.push_back(Constraint{i});
        }
    }
    if (!decisions.empty()) {
        repair(std::move(decisions));
    }
}

/// No port takes a constraint from rejected back to sleeping, so it leaves and is posted again.
void Solver::repair(std::vector<Constraint> constraints) {
    const bool returns = failed_ && std::ranges::count(constraints, rejected_) == 0;
    if (returns) {
        constraints.push_back(rejected_);
    }
    if (failed_ && !recorder_.has_nodes()) {
        recorder_.failure();
    }
    for (const Constraint constraint : constraints) {
        Entry& entry = entries_[number(constraint)];
        entry.posted = false;
        agenda_.unwatch(constraint, entry.watches);
        recorder_.remove(entry.id);
        for (const Watch& watch : entry.watches) {
            degrees_[number(watch.variable)] -= is_decision(entry.id) ? 0 : 1;
        }
        if (is_decision(entry.id) && !(returns && constraint == rejected_)) {
            vacant_.push_back(constraint);
        }
    }

    // What propagators have worked out, and their entailment, may rest on values being gone.
    store_.forget();
    agenda_.undo(0);
    for (const auto& [x, values] : explanations_.withdraw(constraints)) {
        store_.restore(x, values.ranges());
        recorder_.restore(x, values.ranges());
        agenda_.request_all_on(x);
    }
    // A failure leaves the event at the head with constraints that it has not woken yet.
    if (std::exchange(failed_, false) && agenda_.head().variable != Var::none) {
        agenda_.request_all_on(agenda_.head().variable);
    }
    if (returns) {
        enter(rejected_);
        recorder_.conclude(entries_[number(rejected_)].id, Outcome::fixpoint, true);
        agenda_.request(rejected_);
    }
}

} // namespace cptrace::reference
