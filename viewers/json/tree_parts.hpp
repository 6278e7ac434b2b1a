// The pieces of a tree's JSON.
#pragma once

#include <cptrace/analyzers/diff/tree_diff.hpp>
#include <cptrace/analyzers/tree/repeats.hpp>
#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {

/// The ports that have events, each with its count.
[[nodiscard]] Json ports_of(const PortCounts& counts);
[[nodiscard]] Json tree_node_of(NamedTree named, const Header& header, Position position,
                                const TreeNode& node);
[[nodiscard]] Json tree_summary_of(NamedTree named, const Header& header, Span span);
/// Of the nodes whose own events are in the range.
[[nodiscard]] Json tree_summary_of(NamedTree named, const Header& header, Span span,
                                   NumberRange events);
[[nodiscard]] Json repeats_of(NamedTree named, const Repeats& repeats);
[[nodiscard]] Json diff_of(const std::array<NamedTree, 2>& runs, const Diff& diff,
                           std::uint64_t most_rows);
/// `a` and `b`, and the `caution` that their comparison needs.
[[nodiscard]] Json compared_runs_of(const std::array<TraceInfo, 2>& infos, const Diff& diff);

} // namespace cptrace::json
