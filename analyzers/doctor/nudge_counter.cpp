#include <cptrace/analyzers/doctor/nudge_counter.hpp>

namespace cptrace {

void NudgeCounter::consume(const EventBatch& batch) {
    constraints_.resize(catalog_.constraints.size());
    variables_.resize(catalog_.variables.size());
    const auto is_past_free = [this](Count& count) {
        count.reductions = count.stretch == stretch_ ? count.reductions + 1 : 1;
        count.stretch = stretch_;
        return count.reductions > free_reductions;
    };
    for (const Event& event : batch.events) {
        if (event.port == Port::reduce && event.subject < constraints_.size() &&
            number(event.variable) < variables_.size() &&
            event.solver_events() != solver_event::dom) {
            Count& constraint = constraints_[event.subject];
            Count& variable = variables_[number(event.variable)];
            const bool constraint_repeats = is_past_free(constraint);
            if (is_past_free(variable) && constraint_repeats) {
                ++constraint.nudges;
                ++variable.nudges;
                ++in_stretch_;
            }
        } else if (node_ports.contains(event.port)) {
            worst_node_ = in_stretch_ > in_worst_ ? event.node() : worst_node_;
            in_worst_ = std::max(in_worst_, in_stretch_);
            in_stretch_ = 0;
            ++stretch_;
        }
    }
}

} // namespace cptrace
