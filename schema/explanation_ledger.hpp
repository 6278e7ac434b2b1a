// The standing removals of an explaining solver, each with its explanation.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

/// Memory is linear in the removals that have not been restored.
class ExplanationLedger {
public:
    /// Takes note of a reduce, a restore or a remove.
    void apply(const EventBatch& batch, const Event& event);

    /// Whether a standing removal from `variable` names `constraint`.
    [[nodiscard]] bool names(VariableId variable, ConstraintId constraint) const;
    /// The values gone from `variable` whose explanation names a removed constraint.
    [[nodiscard]] RangeSet stale_values(VariableId variable) const;
    /// A variable that has such values, or none.
    [[nodiscard]] VariableId stale_variable() const;

private:
    struct Removal {
        RangeSet values;
        std::vector<ConstraintId> explanation;
        bool stale = false;
    };

    void restore(VariableId variable, Ranges values);
    void mark_stale(ConstraintId constraint);
    [[nodiscard]] std::span<const Removal> removals(VariableId variable) const;

    std::vector<std::vector<Removal>> removals_;
    std::size_t stale_count_ = 0;
};

} // namespace cptrace
