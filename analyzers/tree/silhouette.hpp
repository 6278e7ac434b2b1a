// A stretch of a tree at the resolution of a screen, whatever its number of nodes.
#pragma once

#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

/// For an icicle: the largest subtrees that reach into a span, at most `most` of them, in order.
/// None is narrower than one of `columns` equal parts of the span.
[[nodiscard]] std::vector<Position> widest_subtrees(const TreeIndex& tree, Span span,
                                                    std::uint64_t columns, std::size_t most);

/// Consecutive nodes, as one column of a pixel tree.
struct PixelColumn {
    Span span;
    Effort effort;
    /// How many nodes stand in each row, from `first_row` on. In a long span these are of an
    /// evenly spaced sample.
    std::uint32_t first_row = 0;
    std::vector<std::uint32_t> counts;
};

struct PixelTree {
    /// A row stands for this many depths.
    std::uint32_t row_height = 1;
    std::vector<PixelColumn> columns;
};

[[nodiscard]] PixelTree pixel_tree(const TreeIndex& tree, Span span, std::uint64_t columns,
                                   std::uint32_t rows);

} // namespace cptrace
