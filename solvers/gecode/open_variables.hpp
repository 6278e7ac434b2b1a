// The traced variables of a space, kept in the space so that each copy of it has its own.
#pragma once

#include <cptrace/schema/catalog.hpp>

#include <gecode/float.hh>
#include <gecode/int.hh>
#include <gecode/set.hh>

namespace cptrace::gecode {

/// A variable of the trace that is not yet fixed, and its implementation in one space.
struct OpenVariable {
    Gecode::VarImpBase* implementation;
    VariableId id;
    VariableType type;
};

/// This is how the recorder finds the variables in a copy without subscribing to them.
class OpenVariables {
public:
    OpenVariables() = default;
    /// While `home` is being made as a copy.
    OpenVariables(Gecode::Space& home, const OpenVariables& other);
    OpenVariables(Gecode::Space& home, std::span<const OpenVariable> variables);

    /// It may still hold variables that were fixed since the space was copied.
    [[nodiscard]] std::span<const OpenVariable> list() const { return list_; }

private:
    std::span<OpenVariable> list_;
};

[[nodiscard]] Domain domain_of(const OpenVariable& variable);

/// The values of one of Gecode's range iterators.
template <class Iterator>
[[nodiscard]] RangeSet to_range_set(Iterator ranges) {
    std::vector<Range> result;
    for (; ranges(); ++ranges) {
        result.push_back({ranges.min(), ranges.max()});
    }
    return RangeSet(std::move(result));
}

} // namespace cptrace::gecode
