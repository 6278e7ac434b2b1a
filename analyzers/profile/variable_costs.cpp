#include <cptrace/analyzers/profile/variable_costs.hpp>

namespace cptrace {

void VariableCosts::consume(const EventBatch& batch) {
    costs_.resize(catalog_.variables.size());
    changed_at_.resize(catalog_.variables.size());
    wakings_.resize(catalog_.constraints.size());
    EventNumber now = batch.first_event;
    for (const Event& event : batch.events) {
        ++now;
        if (event.port == Port::reduce && number(event.variable) < costs_.size()) {
            Cost& cost = costs_[number(event.variable)];
            ++cost.reductions;
            if (catalog_.find(event.variable)->type != VariableType::real) {
                cost.values_removed =
                    saturating_add(cost.values_removed, count_values(batch.values(event)));
            }
            changed_at_[number(event.variable)] = now;
        }
        if (event.subject >= wakings_.size()) {
            continue;
        }
        if (event.port == Port::awake) {
            awake(event, now);
        } else if (event.port == Port::post) {
            wakings_[event.subject].since = now;
            wakings_[event.subject].cause = VariableId::none;
        } else if (event.port == Port::reduce || event.port == Port::reject) {
            credit(event);
        }
    }
}

void VariableCosts::awake(const Event& event, EventNumber now) {
    const std::vector<VariableId>& scope = catalog_.constraints[event.subject].scope;
    Waking& waking = wakings_[event.subject];
    std::size_t position = scope.size();
    EventNumber latest = waking.since;
    for (std::size_t i = 0; i < scope.size(); ++i) {
        if (number(scope[i]) >= changed_at_.size()) {
            continue;
        }
        const EventNumber changed =
            scope[i] == event.variable ? now : changed_at_[number(scope[i])];
        if (changed > latest) {
            latest = changed;
            position = i;
        }
    }
    waking.since = now;
    waking.useful = false;
    waking.cause = position < scope.size() ? scope[position] : VariableId::none;
    if (waking.cause != VariableId::none) {
        waking.counts.resize(scope.size());
        ++waking.counts[position];
        ++costs_[number(waking.cause)].wakeups;
    }
}

void VariableCosts::credit(const Event& event) {
    Waking& waking = wakings_[event.subject];
    if (waking.cause != VariableId::none) {
        Cost& cost = costs_[number(waking.cause)];
        cost.useful_wakeups += waking.useful ? 0 : 1;
        cost.failures += event.port == Port::reject ? 1 : 0;
        waking.useful = true;
    }
}

std::vector<Cost> VariableCosts::result(std::span<const Cost> constraints) const {
    std::vector<Cost> costs = costs_;
    for (std::size_t id = 0; id < std::min(wakings_.size(), constraints.size()); ++id) {
        const std::vector<std::uint64_t>& counts = wakings_[id].counts;
        for (std::size_t i = 0; i < counts.size(); ++i) {
            if (counts[i] > 0) {
                Cost& cost = costs[number(catalog_.constraints[id].scope[i])];
                cost.wakeup_seconds += constraints[id].wakeup_seconds *
                                       static_cast<double>(counts[i]) /
                                       static_cast<double>(constraints[id].wakeups);
                cost.seconds = cost.wakeup_seconds;
            }
        }
    }
    return costs;
}

} // namespace cptrace
