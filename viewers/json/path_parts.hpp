// The pieces of a state's JSON.
#pragma once

#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {

/// The moment, the decisions, the rejection and the history.
[[nodiscard]] Json state_head_of(const State& state, const Catalog& catalog);
[[nodiscard]] Json variable_of(const Catalog& catalog, const VariableAt& variable);

} // namespace cptrace::json
