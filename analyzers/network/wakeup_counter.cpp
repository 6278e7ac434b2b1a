#include <cptrace/analyzers/network/wakeup_counter.hpp>

namespace cptrace {
namespace {

std::size_t strength(SolverEvents events) {
    if ((events & solver_event::val) != 0) {
        return 2;
    }
    return (events & (solver_event::min | solver_event::max | solver_event::minmax)) != 0 ? 1 : 0;
}

} // namespace

void WakeupCounter::consume(const EventBatch& batch) {
    groups_.update();
    changes_.resize(catalog_.variables.size());
    active_since_.resize(catalog_.constraints.size());
    floor_ = batch.first_event == next_event_ ? floor_ : batch.first_event;
    next_event_ = batch.first_event;
    for (const Event& event : batch.events) {
        ++next_event_;
        if (event.port == Port::reduce && number(event.variable) < changes_.size()) {
            std::fill_n(changes_[number(event.variable)].begin(),
                        strength(event.solver_events()) + 1,
                        Change{next_event_, event.constraint()});
        } else if (event.port == Port::back_to || event.port == Port::restart) {
            floor_ = next_event_;
        } else if ((event.port == Port::awake || event.port == Port::post) &&
                   event.subject < active_since_.size()) {
            if (event.port == Port::awake) {
                awake(event);
            }
            active_since_[event.subject] = next_event_;
        }
    }
}

void WakeupCounter::awake(const Event& event) {
    Change cause;
    if (number(event.variable) < changes_.size()) {
        from_solver_ = true;
        const Changes& changes = changes_[number(event.variable)];
        cause = changes.at(strength(event.solver_events()));
        cause = cause.after > floor_ ? cause : changes[0];
    } else {
        cause = inferred_cause(event.constraint());
    }
    ++seen_;
    if (cause.after > floor_) {
        ++counted_;
        ++counts_[edge_key(groups_.of(cause.by), groups_.of(event.constraint()))];
    }
}

WakeupCounter::Change WakeupCounter::inferred_cause(ConstraintId id) const {
    const EventNumber since = std::max(floor_, active_since_[number(id)]);
    Change cause;
    std::tuple<bool, std::size_t, EventNumber> best{false, 0, 0};
    for (const VariableId variable : catalog_.constraints[number(id)].scope) {
        if (number(variable) >= changes_.size()) {
            continue;
        }
        const Changes& changes = changes_[number(variable)];
        for (std::size_t kind = 0; kind < changes.size() && changes[kind].after > since; ++kind) {
            if (const std::tuple rank{changes[kind].by != id, kind, changes[kind].after};
                rank > best) {
                best = rank;
                cause = changes[kind];
            }
        }
    }
    return cause;
}

Network WakeupCounter::result() const {
    Network network = groups_.network(Link::wakeups, counts_);
    network.counted = counted_;
    network.seen = seen_;
    network.from_solver = from_solver_;
    return network;
}

} // namespace cptrace
