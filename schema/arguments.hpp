// The arguments of constraints, for analyses that know what some predicates mean.
#pragma once

#include <cptrace/schema/catalog.hpp>

namespace cptrace {

/// A variable, or else an integer. The Booleans are 0 and 1.
struct Term {
    VariableId variable = VariableId::none;
    std::int64_t value = 0;

    [[nodiscard]] bool is_constant() const { return variable == VariableId::none; }
    bool operator==(const Term&) const = default;
};

struct Argument {
    enum class Kind : std::uint8_t { term, array, set, other };

    Kind kind = Kind::other;
    /// One for a term, and the elements of an array.
    std::vector<Term> terms;
    RangeSet set;
};

/// A declaration has only a constraint's scope. Whoever can read the solver's own input supplies
/// the rest through this, and an analyzer does what it can without. Any thread may use it.
class ConstraintArguments {
public:
    ConstraintArguments() = default;
    ConstraintArguments(const ConstraintArguments&) = delete;
    ConstraintArguments& operator=(const ConstraintArguments&) = delete;
    virtual ~ConstraintArguments() = default;

    /// In the order of the FlatZinc predicate that is its kind. Empty if they are not known.
    [[nodiscard]] virtual std::vector<Argument> of(ConstraintId id) const = 0;
    /// None if there is none, or if it is not known.
    [[nodiscard]] virtual VariableId objective() const { return VariableId::none; }
};

} // namespace cptrace
