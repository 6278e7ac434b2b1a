// The state at a moment, and an explanation, as JSON. docs/explaining.md lists the fields.
#pragma once

#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/analyzers/why/why.hpp>

namespace cptrace::json {

/// `complete` says whether the trace is whole.
[[nodiscard]] std::string render_state(const State& state, const Catalog& catalog, bool complete);
[[nodiscard]] std::string render_why(const Why& why, const Catalog& catalog, bool complete);

} // namespace cptrace::json
