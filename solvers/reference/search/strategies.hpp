// Strategies of propagation, written as networks of coordination rules.
#pragma once

#include <cptrace/solvers/coordination/patterns.hpp>
#include <cptrace/solvers/reference/kernel/solver.hpp>

namespace cptrace::reference {

/// A constraint as a message. The domains stay in the solver.
struct Subproblem {
    Constraint constraint = Constraint::none;
    /// How often it has narrowed them, which is how a pattern sees a change.
    std::uint64_t changes = 0;

    bool operator==(const Subproblem&) const = default;
};

using Subproblems = std::vector<Subproblem>;

/// Runs the propagator of each message once.
[[nodiscard]] coordination::Pattern<Subproblem> narrowing(Solver& solver);

/// Marks each use of a pattern as a stage of the trace.
[[nodiscard]] coordination::Pattern<Subproblems> staged(Solver& solver, const std::string& name,
                                                        coordination::Pattern<Subproblems> pattern);

using Wiring = std::function<coordination::Pattern<Subproblems>(Solver&)>;

/// At each propagation, the pattern is sent the constraints in the order in which it last returned
/// them. `propagate` throws Error, with the network's report, if the network deadlocks, or if it
/// fires a million rules and a thousand for each constraint without reducing a domain.
[[nodiscard]] std::unique_ptr<Strategy> coordinated(Wiring wiring);

inline constexpr std::array<std::string_view, 4> strategy_names{"front", "fixed", "woken", "sweep"};

/// docs/coordination.md describes each. Throws Error for any other name.
[[nodiscard]] std::unique_ptr<Strategy> make_strategy(std::string_view name);

} // namespace cptrace::reference
