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
[[nodiscard]] Json repeats_of(NamedTree named, const Repeats& repeats);
[[nodiscard]] Json diff_of(const std::array<NamedTree, 2>& runs, const Diff& diff,
                           std::uint64_t most_rows);

} // namespace cptrace::json
