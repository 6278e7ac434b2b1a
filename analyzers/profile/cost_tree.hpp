// The constraints of a model as a hierarchy: lines, then calls and loops, then constraints.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

#include <functional>
#include <span>

namespace cptrace {

class CostTree {
public:
    struct Node {
        /// A call is of one of the user's predicates. A loop has a node only beside another loop.
        enum class Kind : std::uint8_t { model, line, index, constraint, call, loop };

        Kind kind = Kind::model;
        /// It stands earlier in the list.
        std::uint32_t parent = 0;
        /// The first constraint below it.
        ConstraintId constraint = ConstraintId::none;
        /// Of a loop index or a call. For a loop, that of its index.
        const Frame* frame = nullptr;
        std::uint64_t constraints = 0;
        std::vector<std::uint32_t> children;
    };

    /// The catalog must be complete, and outlive it.
    explicit CostTree(const Catalog& catalog);

    /// The first is the whole model.
    [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
    /// From the cost of each constraint, that of each node.
    [[nodiscard]] std::vector<Cost> sum(std::span<const Cost> costs) const;
    /// The constraints below a node.
    [[nodiscard]] std::vector<ConstraintId> members(std::uint32_t node) const;
    /// The lowest node above all the constraints that pass the test. 0 if none does.
    [[nodiscard]] std::uint32_t above(const std::function<bool(ConstraintId)>& test) const;

private:
    std::uint32_t add(Node node);
    void drop_lone_loops();

    std::vector<Node> nodes_;
};

[[nodiscard]] std::string_view name(CostTree::Node::Kind kind);

/// The first four.
inline constexpr std::array<std::string_view, 4> cost_kind_names{"model", "line", "index",
                                                                 "constraint"};

} // namespace cptrace
