// Why a node of a learning solver failed: its nogood, and the decisions and lines behind that.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/nogoods/constraint_lines.hpp>

#include <set>
#include <unordered_map>

namespace cptrace {

struct LearntFailure {
    struct Branch {
        NodeId node = NodeId::none;
        std::string text;
        /// Whether a nogood forced it, since the first branch had failed.
        bool is_forced = false;
        /// Whether the solver says that a literal of the nogood was set after this decision, and
        /// before the next.
        bool sets_literal = false;
    };

    NodeId node = NodeId::none;
    EventNumber event = 0;
    Port kind = Port::failure;
    /// Empty if it learnt none.
    std::string nogood;
    /// From the root.
    std::vector<Branch> path;
    /// Whether `sets_literal` is known.
    bool has_levels = false;
    /// Nothing if the trace has none for this node.
    std::optional<ConflictAnalysis> analysis;
    std::vector<LineSteps> lines;
    /// The earlier nogoods that it used, and the further lines behind those, at any remove.
    std::vector<NodeId> used;
    std::set<ModelLine> earlier_lines;
};

/// Reads up to the node. Memory is linear in the number of nogoods before it.
class NogoodReasons final : public Analyzer {
public:
    /// The source must outlive it.
    NogoodReasons(const Source& source, NodeId node);

    [[nodiscard]] PortSet needs() const override { return {Port::nogood}; }
    [[nodiscard]] bool reads_values() const override { return false; }
    [[nodiscard]] bool satisfied() const override { return has_node_ && !awaits_analysis_; }
    void consume(const EventBatch& batch) override;

    /// Throws Error if the trace has no such node.
    [[nodiscard]] LearntFailure result() const;

private:
    using Lines = std::set<ModelLine>;

    void read_annotation(const EventBatch& batch, const Event& event);
    void add_analysis(NodeId node, const ConflictAnalysis& analysis);
    void add_node(const Event& event, std::string label);
    void add_lines(NodeId node, const Lines& more);

    const Source& source_;
    ConstraintLines lines_;
    bool is_analysed_;
    LearntFailure result_;
    bool has_node_ = false;
    bool awaits_analysis_ = false;

    // Since the last node.
    std::string nogood_;
    std::vector<NodeId> used_;
    std::string depths_;
    bool has_gone_back_ = false;

    /// All the lines behind each nogood. There are few different sets.
    std::set<Lines> line_sets_;
    std::unordered_map<NodeId, const Lines*> behind_;
};

} // namespace cptrace
