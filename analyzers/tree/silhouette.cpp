#include <cptrace/analyzers/tree/silhouette.hpp>

#include <algorithm>

namespace cptrace {
namespace {

constexpr std::uint64_t most_sampled_in_column = 400;

Span column_of(Span span, std::uint64_t column, std::uint64_t columns) {
    const std::uint64_t size = span.end - span.first;
    return {span.first + size * column / columns, span.first + size * (column + 1) / columns};
}

} // namespace

std::vector<Position> widest_subtrees(const TreeIndex& tree, Span span, std::uint64_t columns,
                                      std::size_t most) {
    columns = std::min(columns, span.end - span.first);
    // Each is the part of the span that a subtree lacks, so that the widest sort first.
    std::vector<std::pair<std::uint64_t, Position>> found;
    std::uint64_t unseen = 0;
    for (std::uint64_t column = 0; column < columns; ++column) {
        const std::uint64_t probe = column_of(span, column, columns).first;
        for (Position at = position_at(probe); at != Position::none && number(at) >= unseen;
             at = tree.parent(at)) {
            const Span own = tree.subtree(at);
            const std::uint64_t width =
                std::min(own.end, span.end) - std::max(own.first, span.first);
            if (width * columns >= span.end - span.first) {
                found.emplace_back(span.end - span.first - width, at);
            }
        }
        unseen = probe + 1;
    }
    std::sort(found.begin(), found.end());
    std::vector<Position> positions;
    for (std::size_t i = 0; i < std::min(found.size(), most); ++i) {
        positions.push_back(found[i].second);
    }
    std::sort(positions.begin(), positions.end());
    return positions;
}

PixelTree pixel_tree(const TreeIndex& tree, Span span, std::uint64_t columns, std::uint32_t rows) {
    columns = std::min(columns, span.end - span.first);
    PixelTree result;
    std::vector<std::vector<std::uint32_t>> depths(columns);
    for (std::uint64_t column = 0; column < columns; ++column) {
        const Span own = column_of(span, column, columns);
        const std::uint64_t stride = (own.end - own.first) / most_sampled_in_column + 1;
        for (std::uint64_t at = own.first; at < own.end; at += stride) {
            const std::uint32_t depth = depths[column].emplace_back(tree.depth(position_at(at)));
            result.row_height = std::max(result.row_height, depth / rows + 1);
        }
        result.columns.push_back({own, tree.effort(own)});
    }
    for (std::uint64_t at = 0; at < columns; ++at) {
        PixelColumn& column = result.columns[at];
        const auto [least, most] = std::minmax_element(depths[at].begin(), depths[at].end());
        column.first_row = *least / result.row_height;
        column.counts.resize(*most / result.row_height - column.first_row + 1);
        for (const std::uint32_t depth : depths[at]) {
            ++column.counts[depth / result.row_height - column.first_row];
        }
    }
    return result;
}

} // namespace cptrace
