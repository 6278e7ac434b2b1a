// Finds where two search trees part.
#pragma once

#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

struct NamedTree {
    const TreeIndex& tree;
    const Catalog& catalog;
};

/// Below a node that both trees have, or at their roots, each goes its own way.
struct Parting {
    struct Side {
        /// The last node in common, or none.
        Position parent = Position::none;
        /// The subtrees that only this tree has. There may be none.
        Span span;
        /// Choice points, solutions and failures.
        std::uint64_t nodes = 0;
    };

    std::array<Side, 2> sides;
    std::uint32_t depth = 0;
    /// Whether the two decide differently. If not, one decision has two outcomes, or one search
    /// has no more branches.
    bool decisions_differ = false;
};

struct TreeDiff {
    /// The nodes that stand in both trees, with the skipped ones.
    std::uint64_t shared = 0;
    std::uint64_t parting_count = 0;
    /// The first parting, and then the largest of the others.
    std::vector<Parting> partings;

    [[nodiscard]] bool same() const { return parting_count == 0; }
};

/// Nodes match if they are of one kind, and their labels say the same or one has none. Labels are
/// compared by name, so the two may come from different solvers, or from an edited model.
[[nodiscard]] TreeDiff diff_trees(NamedTree first, NamedTree second, std::size_t most_partings);

} // namespace cptrace
