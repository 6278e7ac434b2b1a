// For each value that is gone, the constraints that together rule it out.
#pragma once

#include <cptrace/solvers/reference/kernel/propagator.hpp>

namespace cptrace::reference {

/// In ascending order.
using Explanation = std::vector<Constraint>;

/// A removal is explained by its constraint, and by the explanations of what that constraint reads:
/// for a lower bound, those of the values below it, and so on.
class Explanations {
public:
    struct Restoration {
        Var variable;
        RangeSet values;
    };

    explicit Explanations(const Store& store) : store_(store) {}

    /// Explains and keeps a removal that is about to be made. `unread` is left out of `reads`.
    const Explanation& record(Var x, Ranges removed, Constraint reducer, const Watches& reads,
                              Var unread);
    /// Why a value is gone. Empty if no constraint removed it.
    [[nodiscard]] Explanation of(Var x, Value value) const;
    /// Why all the values that x has lost are gone.
    [[nodiscard]] const Explanation& of(Var x) { return of_part(x, Part::all); }
    /// Forgets the removals whose explanation names one of these constraints, and returns them.
    [[nodiscard]] std::vector<Restoration> withdraw(std::span<const Constraint> constraints);

private:
    enum class Part : std::uint8_t { below, above, all };

    struct Removal {
        RangeSet values;
        Explanation explanation;
    };

    struct History {
        std::vector<Removal> removals;
        /// By Part, once it has been asked for.
        std::array<std::optional<Explanation>, 3> unions;
    };

    const Explanation& of_part(Var x, Part part);
    [[nodiscard]] Explanation union_of(std::span<const Explanation* const> parts);

    const Store& store_;
    std::vector<History> histories_;
    std::vector<bool> seen_;
};

} // namespace cptrace::reference
