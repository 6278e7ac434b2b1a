// Reads the two halves of a trace at once, for an analyzer whose results can be added up.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

namespace cptrace {

/// Whether the source has an index, and is long enough to be worth a second thread.
[[nodiscard]] bool is_worth_halving(Source& source);

/// The sources are of one trace that is worth it, and nothing has been read from them. They part
/// at a node, so that no wake-up is split. Returns false if the trace is damaged.
bool analyze_halves(Source& first_source, Analyzer& first, Source& second_source, Analyzer& second);

} // namespace cptrace
