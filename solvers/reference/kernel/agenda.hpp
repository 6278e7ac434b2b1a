// Which constraints have to run, and because of which solver event.
#pragma once

#include <cptrace/solvers/reference/kernel/propagator.hpp>
#include <cptrace/solvers/reference/kernel/schedule.hpp>

#include <deque>

namespace cptrace::reference {

/// The queue holds variables with their pending events. The event at its head wakes each
/// constraint that watches for it, unless that one has run since the variable last changed.
class Agenda {
public:
    struct Head {
        Var variable = Var::none;
        /// The one event that stands for the change in the trace.
        SolverEvents event = 0;
        /// That event, and those which it implies.
        SolverEvents implied = 0;
    };

    Agenda(Store& store, std::unique_ptr<Schedule> schedule);

    void add_variable() { variables_.emplace_back(); }
    /// Each variable is in `watches` at most once.
    void watch(Constraint constraint, const Watches& watches, bool costly);
    void unwatch(Constraint constraint, const Watches& watches);

    /// Queues the events of a run or, with no constraint, those of a decision.
    void finish_run(Constraint constraint, Outcome outcome);
    /// Moves the next event to the head. False if there is none.
    bool advance();
    [[nodiscard]] const Head& head() const { return head_; }

    /// Calls `run` with each constraint that the head wakes, until one returns false.
    template <class Run>
    bool wake(const Run& run) {
        const Variable& variable = variables_[number(head_.variable)];
        for (const Watcher& watcher : variable.cheap) {
            if ((watcher.events & head_.implied) != 0 &&
                ran_at_[number(watcher.constraint)] < variable.changed_at &&
                !run(watcher.constraint)) {
                return false;
            }
        }
        for (const Watcher& watcher : variable.costly) {
            Var& awaited = awaited_[number(watcher.constraint)];
            if (awaited == head_.variable && (watcher.events & head_.implied) != 0) {
                awaited = Var::none;
                if (!run(watcher.constraint)) {
                    return false;
                }
            }
        }
        return true;
    }

    /// Whether one of these variables has changed since the constraint last came to rest.
    [[nodiscard]] bool has_news(Constraint constraint, const Watches& watches) const {
        return std::ranges::any_of(watches, [&](const Watch& watch) {
            return variables_[number(watch.variable)].changed_at > ran_at_[number(constraint)];
        });
    }

    /// Asks for a run that no event causes: after a post, or after values are restored.
    void request(Constraint constraint);
    void request_all_on(Var x);
    /// The oldest request, or `Constraint::none`.
    Constraint take_request();

    [[nodiscard]] std::size_t mark() const { return entailed_.size(); }
    /// The constraints that were entailed after the mark are woken by events again.
    void undo(std::size_t mark);
    void drop_events();

private:
    struct Watcher {
        Constraint constraint;
        SolverEvents events;
    };

    struct Variable {
        std::uint64_t changed_at = 0;
        SolverEvents pending = 0;
        std::vector<Watcher> cheap;
        std::vector<Watcher> costly;
    };

    /// As the time of a run: later than any change.
    static constexpr std::uint64_t for_good = UINT64_MAX;

    void raise(Var x, SolverEvents events);
    void release_costly(Var x);

    Store& store_;
    std::unique_ptr<Schedule> schedule_;
    std::vector<Variable> variables_;
    Head head_;
    std::uint64_t clock_ = 0;

    /// By constraint.
    std::vector<std::uint64_t> ran_at_;
    /// For a costly constraint that has to run: the variable whose event will wake it.
    std::vector<Var> awaited_;
    std::vector<bool> requested_;

    std::deque<Constraint> requests_;
    std::vector<Constraint> entailed_;
};

} // namespace cptrace::reference
