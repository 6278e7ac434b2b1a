// A solver's propagation, one assignment at a time, for a search that is not the solver's own.
#pragma once

#include <cptrace/schema/range_set.hpp>

namespace cptrace {

/// Its integer variables are numbered from 0.
class StepPropagation {
public:
    StepPropagation() = default;
    StepPropagation(const StepPropagation&) = delete;
    StepPropagation& operator=(const StepPropagation&) = delete;
    virtual ~StepPropagation() = default;

    /// Whether it fails with no assignment. Nothing else may then be called.
    [[nodiscard]] virtual bool fails_at_once() const = 0;

    [[nodiscard]] virtual RangeSet domain(std::size_t variable) const = 0;
    [[nodiscard]] virtual std::uint64_t size(std::size_t variable) const = 0;
    [[nodiscard]] virtual bool contains(std::size_t variable, std::int64_t value) const = 0;

    /// Returns false, and changes nothing, if propagation fails or is stopped.
    [[nodiscard]] virtual bool assign(std::size_t variable, std::int64_t value) = 0;
    /// Takes back the latest assignment.
    virtual void undo() = 0;
};

} // namespace cptrace
