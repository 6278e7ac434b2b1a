// Folds a tree down to as many nodes as can be shown.
#pragma once

#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

/// One node, or a run of siblings that are folded into one entry.
struct OutlineEntry {
    /// With all the nodes below.
    Span span;
    /// 0 for the tops of the outline.
    std::uint32_t level = 0;
    std::uint64_t siblings = 1;
    /// Whether it stands for nodes that have no entries.
    bool folded = false;
    /// The first of the siblings.
    TreeNode node;
    /// Of the whole span.
    Effort total;
};

struct OutlineOptions {
    std::uint64_t entries = 40;
    /// No entry is deeper than this level.
    std::uint64_t levels = UINT64_MAX;
    /// A node whose ancestors are opened first, however many entries that takes.
    Position reveal = Position::none;
    /// Whether a subtree with no solution stays folded, unless it is a top or holds `reveal`.
    bool fold_failures = false;
};

/// Each entry comes before those below it. The largest subtrees are opened first, and those with a
/// solution count as larger.
[[nodiscard]] std::vector<OutlineEntry> outline(const TreeIndex& tree, Span span,
                                                const OutlineOptions& options);

} // namespace cptrace
