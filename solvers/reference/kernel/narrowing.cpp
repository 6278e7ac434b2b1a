// Propagation under a Strategy.
#include <cptrace/solvers/reference/kernel/solver.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {

bool Solver::is_due(Constraint constraint) const {
    const Entry& entry = entries_.at(number(constraint));
    return !entry.narrowed || agenda_.has_news(constraint, entry.watches);
}

bool Solver::narrow(Constraint constraint) {
    Entry& entry = entries_.at(number(constraint));
    if (!strategy_ || !entry.posted) {
        throw Error(label(entry.id) + " is not posted to a solver that has a strategy");
    }
    if (failed_ || stopped()) {
        return false;
    }
    entry.narrowed = true;
    const std::uint64_t reductions = store_.reductions();
    recorder_.schedule(entry.id);
    recorder_.awake(entry.id, Var::none, 0);
    return !run(constraint, false) || store_.reductions() != reductions;
}

Propagation Solver::run_strategy() {
    const auto due = [this](Constraint constraint) { return is_due(constraint); };
    const auto has_work = [&] {
        return !failed_ && !stopped() && std::ranges::any_of(posted_, due);
    };
    if (has_work()) {
        strategy_->run(*this);
    }
    while (has_work()) {
        for (const Constraint constraint : posted_) {
            if (is_due(constraint)) {
                narrow(constraint);
            }
        }
    }
    agenda_.drop_events();
    return failed_     ? Propagation::failed
           : stopped() ? Propagation::interrupted
                       : Propagation::stable;
}

} // namespace cptrace::reference
