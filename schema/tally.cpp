#include <cptrace/schema/tally.hpp>

namespace cptrace {

void Tally::add(const EventBatch& batch) {
    for (const Event& event : batch.events) {
        ++counts_[number(event.port)];
        if (event.port == Port::new_constraint && is_decision(event.constraint())) {
            ++decisions_;
        } else if (event.port == Port::solution) {
            objective_ = event.objective();
        }
    }
    for (const Sample& sample : batch.samples) {
        microseconds_ += sample.microseconds;
    }
}

void Tally::fill(Summary& summary, PortSet ports) const {
    const auto count = [this](Port port) { return counts_[number(port)]; };
    summary.ports = counts_;
    if (ports.contains(Port::new_variable)) {
        summary.variables = count(Port::new_variable);
    }
    if (ports.contains(Port::new_constraint)) {
        summary.constraints = count(Port::new_constraint) - decisions_;
    }
    if (node_ports - ports != node_ports) {
        summary.failures = count(Port::failure);
        summary.solutions = count(Port::solution);
        summary.nodes = count(Port::choice_point) + summary.failures + summary.solutions;
    }
}

Summary Tally::summary(PortSet ports) const {
    Summary summary;
    fill(summary, ports);
    summary.status = summary.solutions > 0 ? Status::satisfiable : Status::unknown;
    summary.objective = objective_;
    summary.solve_seconds = static_cast<double>(microseconds_) / 1e6;
    return summary;
}

} // namespace cptrace
