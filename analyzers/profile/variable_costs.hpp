// Charges wake-ups to the variables whose changes caused them.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

namespace cptrace {

/// Where the solver does not say what woke a constraint, it is taken to be the variable of its
/// scope that changed last. A constraint's time is shared among its variables by the wake-ups that
/// each caused. Reductions and values removed are those that the variable itself underwent.
class VariableCosts {
public:
    explicit VariableCosts(const Catalog& catalog) : catalog_(catalog) {}

    void consume(const EventBatch& batch);
    /// By variable id, given the cost of each constraint.
    [[nodiscard]] std::vector<Cost> result(std::span<const Cost> constraints) const;

private:
    struct Waking {
        /// One more than the event at which the constraint last became active.
        EventNumber since = 0;
        VariableId cause = VariableId::none;
        bool useful = false;
        /// By position in the scope.
        std::vector<std::uint64_t> counts;
    };

    void awake(const Event& event, EventNumber now);
    void credit(const Event& event);

    const Catalog& catalog_;
    std::vector<Cost> costs_;
    std::vector<EventNumber> changed_at_;
    std::vector<Waking> wakings_;
};

} // namespace cptrace
