// The figures that describe a search tree, or a subtree, at a glance.
#pragma once

#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

struct DepthCounts {
    std::uint64_t choice_points = 0;
    std::uint64_t solutions = 0;
    std::uint64_t failures = 0;
    std::uint64_t skipped = 0;

    [[nodiscard]] std::uint64_t nodes() const { return choice_points + solutions + failures; }
};

struct BranchedVariable {
    /// For a trace that has only labels: what they have before their relation.
    std::string name;
    /// The nodes that a decision on it led to, and those of them that failed.
    std::uint64_t decisions = 0;
    std::uint64_t failures = 0;
    double mean_depth = 0;
};

struct TreeSummary {
    Effort total;
    std::uint64_t roots = 0;
    std::uint64_t first_depth = 0;
    /// From `first_depth` down.
    std::vector<DepthCounts> depths;
    /// The most branched on first.
    std::vector<BranchedVariable> variables;
    /// The nodes whose decision was on a variable that the search annotation leaves out.
    std::uint64_t default_decisions = 0;
};

[[nodiscard]] TreeSummary summarise(const TreeIndex& tree, const Catalog& catalog, Span span);
/// Of the nodes whose own events are in the range.
[[nodiscard]] TreeSummary summarise(const TreeIndex& tree, const Catalog& catalog, Span span,
                                    NumberRange events);

/// The search up to its last solution, and after it.
struct ProofSplit {
    struct Part {
        std::uint64_t nodes = 0;
        std::uint64_t failures = 0;
        double seconds = 0;
    };

    Part to_best;
    Part after_best;
};

/// Empty if there is no solution.
[[nodiscard]] std::optional<ProofSplit> split_at_best(const TreeIndex& tree);

} // namespace cptrace
