// The constraints of a model as a hierarchy: lines, then loop indices, then constraints.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

#include <span>

namespace cptrace {

class CostTree {
public:
    struct Node {
        enum class Kind : std::uint8_t { model, line, index, constraint };

        Kind kind = Kind::model;
        /// It stands earlier in the list.
        std::uint32_t parent = 0;
        /// The first constraint below it.
        ConstraintId constraint = ConstraintId::none;
        /// Of a loop index.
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

private:
    std::uint32_t add(Node node);

    std::vector<Node> nodes_;
};

inline constexpr std::array<std::string_view, 4> cost_kind_names{"model", "line", "index",
                                                                 "constraint"};

} // namespace cptrace
