// The search in Chrome's trace event format, for Perfetto.
#pragma once

#include <cptrace/analyzers/timeline/timeline.hpp>

namespace cptrace::exports {

/// A slice for each subtree, a mark for each solution, and a counter for the objective.
[[nodiscard]] std::string chrome_trace(const Timeline& timeline, const Header& header,
                                       const Catalog& catalog);

} // namespace cptrace::exports
