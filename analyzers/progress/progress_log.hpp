// The objective and its bound over time, as an outside solver gave them.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/schema/outside_solver.hpp>

namespace cptrace {

/// Memory is linear in the number of improvements.
class ProgressLog final : public Analyzer {
public:
    [[nodiscard]] PortSet needs() const override { return {Port::annotation}; }
    [[nodiscard]] bool reads_values() const override { return false; }

    void consume(const EventBatch& batch) override {
        for (const Event& event : batch.events) {
            const Extra* const extra =
                event.port == Port::annotation ? batch.extra(event) : nullptr;
            if (const auto read = extra != nullptr ? Progress::read(extra->text) : std::nullopt) {
                points.push_back(*read);
            }
        }
    }

    std::vector<Progress> points;
};

} // namespace cptrace
