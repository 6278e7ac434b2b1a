// A pattern for each propagator of the reference solver, and small FlatZinc models made from them.
#pragma once

#include "random_model.hpp"

namespace cptrace::test {

struct ConstraintPattern {
    /// As `filled` reads it.
    std::string text;
    /// Whether the reference solver claims domain consistency, on distinct variables.
    bool domain_consistent = false;
    bool on_gecode = true;
};

[[nodiscard]] const std::vector<ConstraintPattern>& constraint_patterns();

enum class Operands : std::uint8_t {
    distinct,
    /// One variable may be several of them.
    shared,
    /// Their values lie where 64-bit arithmetic overflows.
    extreme,
};

/// One constraint, over variables with random domains.
[[nodiscard]] std::string one_constraint(const ConstraintPattern& pattern, Operands operands,
                                         Random& random);

enum class Mix : std::uint8_t {
    /// Of constraints that Gecode has too.
    portable,
    /// The same, with an objective.
    optimising,
    any,
};

/// Several constraints, with a random search.
[[nodiscard]] std::string several_constraints(std::uint64_t seed, Mix mix = Mix::portable);

} // namespace cptrace::test
