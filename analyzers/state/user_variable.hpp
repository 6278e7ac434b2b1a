// A variable of a state with the values that its model gave it, and not the solver's code for them.
#pragma once

#include <cptrace/analyzers/state/state.hpp>

namespace cptrace {

struct UserVariable {
    /// For an optional: the values that it may have if it occurs, which are none once it is absent.
    /// It has a `before` also if only its presence changed.
    VariableAt at;
    Domain declared;
    /// Null unless it is optional. It points into the state.
    const OptionalAt* optional = nullptr;
    /// Whether the search has nothing left to decide.
    bool fixed = false;
};

/// `name` is one of the variable's names. One that the state does not list has its declared domain.
[[nodiscard]] UserVariable user_variable(const Catalog& catalog, const State& state, VariableId id,
                                         std::string_view name);

/// Whether a float has one value, or two with no double between them, which no solver can split.
[[nodiscard]] inline bool is_tight(const RangeSet& floats) {
    return floats.ranges().size() == 1 && floats.size() <= 2;
}

} // namespace cptrace
