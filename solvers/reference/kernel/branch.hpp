// One step of a search: a variable against a value.
#pragma once

#include <cptrace/solvers/reference/kernel/propagator.hpp>

namespace cptrace::reference {

struct Branch {
    Var variable = Var::none;
    /// One of the six comparisons.
    Relation relation = Relation::equal;
    Value value = 0;
    Reason reason = Reason::annotated;

    [[nodiscard]] Branch negated() const;
    /// False if no value is left.
    [[nodiscard]] bool apply(Store& store) const;
    /// For a branch that has to hold again whenever values are restored.
    [[nodiscard]] PropagatorPtr propagator() const;
};

} // namespace cptrace::reference
