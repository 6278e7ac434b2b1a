// The state at a moment, as text.
#pragma once

#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

struct StateViewOptions {
    /// Whether to list the introduced variables, and each constraint, too.
    bool all = false;
    /// Whether to list just the variables that changed since the parent.
    bool only_changed = false;
    /// Whether the state is of chosen variables, and has their history.
    bool history = false;
};

[[nodiscard]] std::string render_state(const State& state, const Catalog& catalog,
                                       const StateViewOptions& options, const Style& style);

} // namespace cptrace::terminal
