// Builds the index of a search tree.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

/// Needs only the events that make nodes. A node that follows a leaf with no back-to between them
/// is that leaf's child, so a trace with no back-to is a line.
class TreeBuilder final : public Analyzer {
public:
    /// The source must outlive it, and be read from its start.
    explicit TreeBuilder(const Source& source) : source_(source) {}

    [[nodiscard]] PortSet needs() const override;
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& batch) override;

    /// The nodes so far, valid until the next batch. That costs nothing for a depth-first search,
    /// and a sorted copy for any other.
    [[nodiscard]] const TreeIndex& tree();
    /// The same, with no copy left behind. No batch may follow.
    [[nodiscard]] TreeIndex take();

private:
    void note(const EventBatch& batch, const Event& event, EventNumber number);
    void note_decision(const Decision& decision);
    void add_node(const EventBatch& batch, const Event& event, EventNumber number);
    void add_milestone(const Event& event, EventNumber number);
    [[nodiscard]] Position choice_point(NodeId id) const;
    [[nodiscard]] NodeLabel labelled(const std::string& text);

    const Source& source_;
    TreeIndex tree_;
    std::optional<TreeIndex> sorted_;

    /// The node that the events are leading up to.
    TreeNode next_;
    std::uint64_t neighbourhood_ = 0;
    Position parent_ = Position::none;
    Position latest_choice_ = Position::none;
    std::span<const Sample> samples_;

    /// Ids below this are their own positions, and other choice points are listed.
    std::uint64_t plain_ids_ = 0;
    std::unordered_map<NodeId, Position> choice_points_;
    std::unordered_map<std::string_view, std::int64_t> text_numbers_;
};

} // namespace cptrace
