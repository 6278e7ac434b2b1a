// Small traces, written as text.
#pragma once

#include "stored_trace.hpp"

namespace cptrace::test {

/// Fills a trace that lists every port. It starts by declaring the variables x, y and z on 1..3,
/// and the constraints a(x, y) and b(y, z), which stand on lines 1 and 2 of model.mzn. The catalog
/// also has a variable w and a constraint c(w), which no event has declared yet.
///
/// The script is events with `;` between them. Each is a port, and then any of: a variable, a
/// constraint, a decision `d0`, a node `n0`, values such as `1` or `1..2`, solver events, and the
/// members of an explanation as `^a`. Returns the number of the event that is marked with `!`.
EventNumber fill_from_script(StoredTrace& trace, const std::string& script);

} // namespace cptrace::test
