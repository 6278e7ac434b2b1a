// What a constraint must provide to take part in propagation.
#pragma once

#include <cptrace/solvers/reference/kernel/store.hpp>

namespace cptrace::reference {

/// A constraint or a standing decision, by its position in the Solver.
enum class Constraint : std::uint32_t { none = UINT32_MAX };

enum class Outcome : std::uint8_t {
    failed,
    /// Its own reductions may let it do more, so they wake it too.
    progress,
    /// It can do no more until something else reduces a variable.
    fixpoint,
    /// Every tuple that is left is a solution.
    entailed,
};

/// `outcome`, unless a reduction failed.
[[nodiscard]] constexpr Outcome unless_failed(bool succeeded, Outcome outcome) {
    return succeeded ? outcome : Outcome::failed;
}

/// What a propagator reads of a variable, and so the events that wake it.
namespace on {
inline constexpr SolverEvents min = solver_event::min;
inline constexpr SolverEvents max = solver_event::max;
inline constexpr SolverEvents bounds = min | max;
/// Only the value, once it is fixed.
inline constexpr SolverEvents value = solver_event::val;
inline constexpr SolverEvents domain = solver_event::dom;
} // namespace on

struct Watch {
    Var variable = Var::none;
    SolverEvents events = 0;
};

using Watches = std::vector<Watch>;

inline void watch_each(Watches& watches, std::span<const Var> variables, SolverEvents events) {
    for (const Var x : variables) {
        watches.push_back({x, events});
    }
}

/// A propagator never removes a value that has support, and with all its variables fixed it fails
/// exactly if they are no solution. It is monotone: in smaller domains it removes no less. What it
/// removes depends only on what it watches, which is what makes the explanations true.
///
/// It may take its variables to be distinct. If they are not, the solver runs it until it rests.
class Propagator {
public:
    Propagator() = default;
    Propagator(const Propagator&) = delete;
    Propagator& operator=(const Propagator&) = delete;
    virtual ~Propagator() = default;

    /// Is called once, and lists all its variables. It may look at their declared bounds, and
    /// throws Error if it cannot work with them.
    virtual void attach(const Store& store, Watches& watches) = 0;
    [[nodiscard]] virtual Outcome propagate(Store& store) = 0;

    /// A costly one waits for the last of the events in the queue that concern it.
    [[nodiscard]] virtual bool costly() const { return false; }
    /// Whether what it removes from a variable can depend on that variable's own domain.
    [[nodiscard]] virtual bool reads_target() const { return true; }
    /// For the trace: which of its rules makes the reduction that is under way, if it has any.
    [[nodiscard]] virtual std::string rule() const { return {}; }
};

using PropagatorPtr = std::unique_ptr<Propagator>;

} // namespace cptrace::reference
