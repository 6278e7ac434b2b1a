// The backbone, the clusters and the interchangeable values of a set of solutions.
#pragma once

#include <cptrace/analyzers/solutions/solutions.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// Such as `5,000 solutions in 3 islands`.
[[nodiscard]] std::string solutions_headline(const SolutionSpace& space);
/// `3`, or `3..7`. A float has 6 digits.
[[nodiscard]] std::string axis_range_text(const Catalog& catalog, VariableId id, Range range);
/// Of the variables that are not in the backbone.
[[nodiscard]] std::string cluster_ranges_text(const SolutionSpace& space, const Catalog& catalog,
                                              std::uint32_t label);

/// With at most `limit` clusters, and as many variables with interchangeable values.
[[nodiscard]] std::string render_solutions(const SolutionSpace& space, const Catalog& catalog,
                                           std::size_t limit, const Style& style);

} // namespace cptrace::terminal
