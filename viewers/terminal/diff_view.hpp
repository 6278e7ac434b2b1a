// Two runs side by side, as text.
#pragma once

#include <cptrace/analyzers/diff/diff.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// Which runs were cut short, and what that means for the figures. Empty if neither was.
[[nodiscard]] std::string comparison_caution(const std::array<TraceInfo, 2>& infos,
                                             const Diff& diff);

/// The outcomes, where the trees part, and the `most_lines` lines that changed most.
[[nodiscard]] std::string render_diff(const Run& first, const Run& second, const Diff& diff,
                                      std::uint64_t most_lines, const Style& style);

} // namespace cptrace::terminal
