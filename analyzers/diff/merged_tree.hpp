// Two trees as one: what they share, and below that, what each has alone.
#pragma once

#include <cptrace/analyzers/diff/tree_diff.hpp>

namespace cptrace {

struct MergedEntry {
    enum class Side : std::uint8_t { both, first, second };

    Side side = Side::both;
    /// In the second tree if it is that one's alone, and else in the first.
    Span span;
    std::uint32_t level = 0;
    std::uint64_t siblings = 1;
    /// Whether the entries below it follow. A shared subtree that is not open may hide partings.
    bool open = false;
};

/// Each entry comes before those below it. The shared part is opened down to the listed partings,
/// in their order, while there are fewer than about `most` open nodes.
[[nodiscard]] std::vector<MergedEntry> merge_trees(const TreeIndex& first, const TreeDiff& diff,
                                                   std::size_t most);

} // namespace cptrace
