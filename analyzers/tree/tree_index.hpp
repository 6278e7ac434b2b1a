// A whole search tree in memory, at under 32 bytes a node.
#pragma once

#include <cptrace/analyzers/path/path_spans.hpp>
#include <cptrace/analyzers/tree/node_store.hpp>

namespace cptrace {

/// A solution that has an objective, or the first or the latest of those that have none.
struct Milestone {
    NodeId node = NodeId::none;
    Objective objective;
    /// It is this solution of the run, from 1.
    std::uint64_t solution = 0;
    /// The search so far, with the solution itself.
    std::uint64_t nodes = 0;
    std::uint64_t failures = 0;
    EventNumber event = 0;
    double seconds = 0;
};

/// Each node stands before its descendants, and these before its next sibling. So a subtree, or a
/// run of siblings with their subtrees, is a Span of positions. For a depth-first search that is
/// the order of visit. Each restart adds a root.
class TreeIndex {
public:
    static constexpr std::uint64_t max_nodes = UINT32_MAX - 1;

    /// With the skipped nodes.
    [[nodiscard]] std::uint64_t size() const { return nodes_.size(); }
    [[nodiscard]] Span all() const { return {0, size()}; }
    [[nodiscard]] const NodeStore& nodes() const { return nodes_; }

    [[nodiscard]] Position parent(Position node) const { return links_[number(node)].parent; }
    [[nodiscard]] std::uint32_t depth(Position node) const { return links_[number(node)].depth; }
    [[nodiscard]] Span subtree(Position node) const {
        return {number(node), std::min<std::uint64_t>(links_[number(node)].end, size())};
    }
    /// The subtree without the node itself.
    [[nodiscard]] Span below(Position node) const {
        return {number(node) + std::uint64_t{1}, subtree(node).end};
    }
    /// The siblings whose subtrees make up a span.
    [[nodiscard]] std::vector<Position> tops(Span span) const;
    [[nodiscard]] Effort effort(Span span) const;
    /// The first solution at or after this position, or none.
    [[nodiscard]] Position next_solution(std::uint64_t from) const;

    /// Such as `q[1] = 3`. Empty for a node that no decision led to.
    [[nodiscard]] std::string text(const Catalog& catalog, const NodeLabel& label) const;

    /// Visits at most `limit` nodes of a span, in the order in which the search made them.
    void in_order_of_visit(Span span, std::uint64_t limit, const NodeStore::Visit& visit) const;

    /// In the order of their finding.
    [[nodiscard]] const std::deque<Milestone>& milestones() const { return milestones_; }
    [[nodiscard]] std::uint64_t bytes() const;

private:
    friend class TreeBuilder;

    static constexpr std::uint32_t still_open = UINT32_MAX;

    struct Links {
        Position parent = Position::none;
        std::uint32_t end = still_open;
        std::uint32_t depth = 0;
    };

    /// A node is out of place if its parent's subtree was already closed.
    void append(const TreeNode& node, Position parent);
    /// The same tree, with every node in its place.
    [[nodiscard]] TreeIndex sorted() const;

    NodeStore nodes_;
    std::deque<Links> links_;
    std::deque<std::string> texts_;
    std::deque<Milestone> milestones_;
    bool in_place_ = true;
    bool in_order_of_visit_ = true;
};

} // namespace cptrace
