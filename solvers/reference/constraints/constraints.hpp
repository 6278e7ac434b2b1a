// The constraints of the reference solver. Each function makes a propagator for Solver::post.
#pragma once

#include <cptrace/solvers/reference/kernel/propagator.hpp>

namespace cptrace::reference {

using Vars = std::vector<Var>;

/// A Boolean variable, which has 0 and 1 for its values, or its negation.
struct Literal {
    Var variable = Var::none;
    bool positive = true;

    [[nodiscard]] Literal operator!() const { return {variable, !positive}; }
};

/// Makes a constraint hold exactly if a literal is true. By default it just holds.
struct Reification {
    Literal truth;
    /// The literal implies the constraint, and not the other way round.
    bool half = false;
};

enum class Comparison : std::uint8_t { equal, not_equal, less_equal };

// Domain consistent.

[[nodiscard]] PropagatorPtr equal(Var x, Var y, Reification reification = {});
[[nodiscard]] PropagatorPtr not_equal(Var x, Var y, Reification reification = {});
/// x + gap <= y.
[[nodiscard]] PropagatorPtr precedes(Var x, Value gap, Var y, Reification reification = {});
[[nodiscard]] PropagatorPtr member(Var x, const RangeSet& values, Reification reification = {});
[[nodiscard]] PropagatorPtr any_of(std::vector<Literal> literals, Reification reification = {});
[[nodiscard]] PropagatorPtr all_of(std::vector<Literal> literals, Reification reification = {});
/// An odd number of these Booleans is true.
[[nodiscard]] PropagatorPtr odd(Vars booleans);
/// result = array[index], where the first index is 1.
[[nodiscard]] PropagatorPtr element(Var index, std::vector<Value> array, Var result);
[[nodiscard]] PropagatorPtr element(Var index, Vars array, Var result);

// On bounds.

struct Summand {
    Value coefficient = 1;
    Var variable = Var::none;
};

/// The sum against a constant.
[[nodiscard]] PropagatorPtr linear(std::vector<Summand> sum, Comparison comparison, Value constant,
                                   Reification reification = {});
/// The sum equals the constant. Domain consistent once few enough tuples are left.
[[nodiscard]] PropagatorPtr linear_on_domains(std::vector<Summand> sum, Value constant);

[[nodiscard]] PropagatorPtr absolute(Var x, Var result);
[[nodiscard]] PropagatorPtr times(Var x, Var y, Var result);
/// Rounded towards 0.
[[nodiscard]] PropagatorPtr quotient(Var x, Var y, Var result);
/// With the sign of x.
[[nodiscard]] PropagatorPtr remainder(Var x, Var y, Var result);
/// For a negative exponent, the quotient of 1 and the power.
[[nodiscard]] PropagatorPtr power(Var base, Var exponent, Var result);
[[nodiscard]] PropagatorPtr maximum(Vars array, Var result);
[[nodiscard]] PropagatorPtr minimum(Vars array, Var result);

// Global constraints. The other headers of this folder have more.

/// Removes the value of each fixed variable from the others.
[[nodiscard]] PropagatorPtr all_different(Vars variables);
[[nodiscard]] PropagatorPtr all_different_on_domains(Vars variables);

struct Task {
    Var start = Var::none;
    Value duration = 0;
};

/// Of any two tasks, one ends before the other starts. By edge finding and detectable precedences.
[[nodiscard]] PropagatorPtr disjunctive(std::vector<Task> tasks);
/// The same, where a fixed task removes each start that would overlap it, and no more.
[[nodiscard]] PropagatorPtr disjunctive_on_values(std::vector<Task> tasks);

struct Job {
    Var start = Var::none;
    Var duration = Var::none;
    Var usage = Var::none;
};

/// At no time do the running jobs use more than the capacity. By the parts that they must occupy.
[[nodiscard]] PropagatorPtr cumulative(std::vector<Job> jobs, Var capacity);

/// All the constraints of one branch hold. Each domain becomes the union of what the branches
/// leave.
[[nodiscard]] PropagatorPtr
constructive_disjunction(std::vector<std::vector<PropagatorPtr>> branches);

} // namespace cptrace::reference
