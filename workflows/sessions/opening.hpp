// Gives a Session what only the solvers know.
#pragma once

#include <cptrace/analyzers/session/session.hpp>

namespace cptrace {

/// Adds the arguments of a trace's constraints, and replay on the back end that recorded it.
[[nodiscard]] SessionOptions with_solvers(SessionOptions options = {});

} // namespace cptrace
