// A trace's summary, as text.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

[[nodiscard]] std::string render_info(const TraceInfo& info, const Style& style);

/// One line: the answer, and what it took.
[[nodiscard]] std::string render_outcome(const TraceInfo& info, const Style& style);

} // namespace cptrace::terminal
