// Rewrites a constraint so that its comparisons of numbers may be missed by some amount.
#pragma once

#include <cptrace/solvers/minizinc/rewriting/requirements.hpp>
#include <cptrace/solvers/minizinc/values/shapes.hpp>

namespace cptrace::flatzinc {

/// The comparisons are those that the constraint requires, also under a condition or as one of
/// several choices, and the capacities and counts of some globals.
class Loosening {
public:
    /// Amounts of floats are counted in these.
    static constexpr std::int64_t steps_in_one = 1000;

    struct Choice {
        Requirements::Depth depth = Requirements::Depth::exact;
        /// The comparisons that stay as they are, by their positions.
        std::set<std::size_t> kept;
        /// Whether an amount is in steps, and not in units.
        bool is_real = false;
    };

    /// The second traces `loosened int` or `loosened float` for each comparison of numbers. The
    /// third passes to `cptrace_note` by how much each one of integers is missed.
    enum class Purpose : std::uint8_t { solving, tracing_types, marking_misses };

    /// Both must outlive it. The model must define `cptrace_note(string, var int)`.
    Loosening(const ModelSource& source, Draft& draft, Purpose purpose = Purpose::solving);

    /// Returns the number of comparisons in the constraint.
    std::size_t loosen(const ModelItem& constraint, const Choice& choice, std::int64_t amount);
    /// Of a variable with a domain. An empty one must be written as a range.
    void widen(const VariableShape& shape, std::int64_t below, std::int64_t above);

private:
    const ModelSource& source_;
    Draft& draft_;
    /// Each constraint has copies of its own of the predicates that it calls.
    unsigned count_ = 0;
};

} // namespace cptrace::flatzinc
