// Two runs side by side, as text.
#pragma once

#include <cptrace/analyzers/diff/diff.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The outcomes, where the trees part, and the `most_lines` lines that changed most.
[[nodiscard]] std::string render_diff(const Run& first, const Run& second, const Diff& diff,
                                      std::uint64_t most_lines, const Style& style);

} // namespace cptrace::terminal
