// Counts the reductions by which constraints nudge a bound again and again within one node.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

namespace cptrace {

/// A reduction is a nudge once its constraint and its variable have each had `free_reductions`
/// since the node before. Memory is linear in the size of the model.
class NudgeCounter final : public Analyzer {
public:
    static constexpr std::uint64_t free_reductions = 16;

    struct Count {
        std::uint64_t nudges = 0;
        /// Since `stretch`, which numbers the nodes.
        std::uint64_t reductions = 0;
        std::uint64_t stretch = 0;
    };

    explicit NudgeCounter(const Catalog& catalog) : catalog_(catalog) {}

    [[nodiscard]] PortSet needs() const override { return {Port::reduce}; }
    void consume(const EventBatch& batch) override;

    /// By id.
    [[nodiscard]] const std::vector<Count>& constraints() const { return constraints_; }
    [[nodiscard]] const std::vector<Count>& variables() const { return variables_; }
    /// The node that had the most, or none.
    [[nodiscard]] NodeId worst_node() const { return worst_node_; }

private:
    const Catalog& catalog_;
    std::vector<Count> constraints_;
    std::vector<Count> variables_;
    std::uint64_t stretch_ = 0;
    std::uint64_t in_stretch_ = 0;
    std::uint64_t in_worst_ = 0;
    NodeId worst_node_ = NodeId::none;
};

} // namespace cptrace
