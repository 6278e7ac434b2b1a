#include <cptrace/solvers/reference/kernel/agenda.hpp>

namespace cptrace::reference {

Agenda::Agenda(Store& store, std::unique_ptr<Schedule> schedule)
    : store_(store), schedule_(std::move(schedule)) {}

void Agenda::watch(Constraint constraint, const Watches& watches, bool costly) {
    if (number(constraint) >= ran_at_.size()) {
        ran_at_.resize(number(constraint) + 1);
        awaited_.resize(ran_at_.size(), Var::none);
        requested_.resize(ran_at_.size());
    }
    for (const Watch& watch : watches) {
        Variable& variable = variables_[number(watch.variable)];
        (costly ? variable.costly : variable.cheap).push_back({constraint, watch.events});
    }
}

void Agenda::unwatch(Constraint constraint, const Watches& watches) {
    const auto is_it = [&](const Watcher& watcher) { return watcher.constraint == constraint; };
    for (const Watch& watch : watches) {
        std::erase_if(variables_[number(watch.variable)].cheap, is_it);
        std::erase_if(variables_[number(watch.variable)].costly, is_it);
    }
    requested_[number(constraint)] = false;
}

void Agenda::finish_run(Constraint constraint, Outcome outcome) {
    const std::uint64_t before = clock_++;
    if (constraint != Constraint::none) {
        awaited_[number(constraint)] = Var::none;
        ran_at_[number(constraint)] = outcome == Outcome::progress   ? before
                                      : outcome == Outcome::entailed ? for_good
                                                                     : clock_;
        if (outcome == Outcome::entailed) {
            entailed_.push_back(constraint);
        }
    }
    store_.take_changes([&](Var x, SolverEvents events) { raise(x, events); });
}

void Agenda::raise(Var x, SolverEvents events) {
    Variable& variable = variables_[number(x)];
    const bool arriving = variable.pending == 0;
    if (arriving) {
        schedule_->push(x, store_);
    }
    variable.pending |= events;
    variable.changed_at = clock_;
    for (const Watcher& watcher : variable.costly) {
        Var& awaited = awaited_[number(watcher.constraint)];
        if ((watcher.events & events) != 0 && ran_at_[number(watcher.constraint)] < clock_ &&
            (arriving || awaited == Var::none)) {
            awaited = x;
        }
    }
}

bool Agenda::advance() {
    using namespace solver_event;
    head_ = {schedule_->pop()};
    if (head_.variable == Var::none) {
        return false;
    }
    SolverEvents& pending = variables_[number(head_.variable)].pending;
    head_.implied = std::exchange(pending, 0);
    head_.event = (head_.implied & val) != 0   ? val
                  : (head_.implied & min) != 0 ? min
                  : (head_.implied & max) != 0 ? max
                                               : dom;
    if (head_.event == min && (head_.implied & max) != 0) {
        head_.implied &= ~max;
        pending = max | dom;
        schedule_->push(head_.variable, store_);
    }
    return true;
}

void Agenda::request(Constraint constraint) {
    if (!requested_[number(constraint)]) {
        requested_[number(constraint)] = true;
        requests_.push_back(constraint);
    }
}

void Agenda::request_all_on(Var x) {
    for (const auto* watchers : {&variables_[number(x)].cheap, &variables_[number(x)].costly}) {
        for (const Watcher& watcher : *watchers) {
            request(watcher.constraint);
        }
    }
}

Constraint Agenda::take_request() {
    while (!requests_.empty()) {
        const Constraint constraint = requests_.front();
        requests_.pop_front();
        if (requested_[number(constraint)]) {
            requested_[number(constraint)] = false;
            return constraint;
        }
    }
    return Constraint::none;
}

void Agenda::undo(std::size_t mark) {
    for (; entailed_.size() > mark; entailed_.pop_back()) {
        ran_at_[number(entailed_.back())] = 0;
    }
}

void Agenda::drop_events() {
    if (head_.variable != Var::none) {
        release_costly(std::exchange(head_.variable, Var::none));
    }
    for (Var x = schedule_->pop(); x != Var::none; x = schedule_->pop()) {
        variables_[number(x)].pending = 0;
        release_costly(x);
    }
}

void Agenda::release_costly(Var x) {
    for (const Watcher& watcher : variables_[number(x)].costly) {
        awaited_[number(watcher.constraint)] = Var::none;
    }
}

} // namespace cptrace::reference
