// The attributes of a tree's nodes, packed into about a dozen bytes each.
#pragma once

#include <cptrace/schema/event.hpp>

#include <deque>
#include <functional>
#include <unordered_map>

namespace cptrace {

/// A node's place in a TreeIndex.
enum class Position : std::uint32_t { none = UINT32_MAX };

[[nodiscard]] constexpr Position position_at(std::uint64_t count) {
    return static_cast<Position>(count);
}

/// What some nodes took, from the event after the node before each up to its own.
struct Effort {
    PortCounts events{};
    /// Sampled, without the tracer's.
    std::uint64_t microseconds = 0;

    [[nodiscard]] std::uint64_t of(Port port) const { return events[number(port)]; }
    [[nodiscard]] std::uint64_t all_events() const;
    /// Choice points, solutions and failures.
    [[nodiscard]] std::uint64_t nodes() const {
        return of(Port::choice_point) + of(Port::solution) + of(Port::failure);
    }
    [[nodiscard]] double seconds() const { return static_cast<double>(microseconds) / 1e6; }

    Effort& operator+=(const Effort& other);
    Effort& operator-=(const Effort& other);
    bool operator==(const Effort&) const = default;
};

/// How a node was reached.
struct NodeLabel {
    enum class Kind : std::uint8_t { none, decision, text };

    Kind kind = Kind::none;
    /// For a text, `value` is its number in the tree.
    Decision decision;

    bool operator==(const NodeLabel&) const = default;
};

struct TreeNode {
    NodeId id = NodeId::none;
    /// One of `node_ports`.
    Port kind = Port::choice_point;
    /// Its own event.
    EventNumber event = 0;
    NodeLabel label;
    Effort own;
};

/// Nodes come in blocks that decode on their own and start with the sum of all before them, so
/// that the effort of any range of nodes takes two look-ups.
class NodeStore {
public:
    /// Returns false to stop.
    using Visit = std::function<bool(Position, const TreeNode&)>;

    void append(const TreeNode& node);

    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] TreeNode at(Position position) const;
    /// Of the first `count` nodes.
    [[nodiscard]] Effort effort_before(std::uint64_t count) const;
    void scan(std::uint64_t first, std::uint64_t end, const Visit& visit) const;

    [[nodiscard]] Position find(NodeId id) const;
    /// The node that an event leads up to.
    [[nodiscard]] Position find_event(EventNumber event) const;
    /// The node that has the event of this port which `count` others come before.
    [[nodiscard]] Position find_count(Port port, std::uint64_t count) const;

    [[nodiscard]] std::uint64_t bytes() const;

private:
    static constexpr std::size_t block_nodes = 64;

    struct Block {
        Effort before;
        /// What its first node is coded against.
        std::uint64_t next_id = 0;
        EventNumber next_event = 0;
        std::uint64_t lowest_id = UINT64_MAX;
        std::uint64_t highest_id = 0;
        EventNumber first_event = UINT64_MAX;
        EventNumber last_event = 0;
        std::string bytes;
    };

    template <class Visitor>
    bool decode(std::size_t block, std::size_t count, const Visitor& visit) const;
    template <class BlockTest, class NodeTest>
    [[nodiscard]] Position search(const BlockTest& may_hold, const NodeTest& is_wanted) const;

    std::deque<Block> blocks_;
    /// A shape is all that is small and repetitive about a node: its kind, the form of its label,
    /// and which of its counts are 0 or 1. A node is the number of its shape, and then the rest.
    std::vector<std::uint64_t> shapes_;
    std::unordered_map<std::uint64_t, std::uint32_t> shape_numbers_;
    std::uint64_t size_ = 0;
    Effort total_;
    std::uint64_t next_id_ = 0;
    EventNumber next_event_ = 0;
    bool ids_are_positions_ = true;
};

} // namespace cptrace
