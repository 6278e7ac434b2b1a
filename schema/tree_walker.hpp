// Works out each node's parent and depth, which events leave implied.
#pragma once

#include <cptrace/schema/event.hpp>

#include <unordered_map>

namespace cptrace {

/// All that is needed to go on from between two events of a depth-first trace.
struct TreePosition {
    struct Step {
        NodeId node = NodeId::none;
        std::uint64_t depth = 0;

        bool operator==(const Step&) const = default;
    };

    /// The choice points that the search can still go back to, oldest first.
    std::vector<Step> path;
    /// Of the next node.
    NodeId parent = NodeId::none;
    std::uint64_t depth = 0;
    /// The event after the latest node.
    EventNumber since = 0;

    bool operator==(const TreePosition&) const = default;
};

/// For a depth-first trace, memory is linear in the depth of the tree; otherwise in its size.
class TreeWalker {
public:
    /// Where an event stands in the tree.
    struct Place {
        /// That of the node which the event is, goes back to, or leads up to.
        std::uint64_t depth = 0;
        /// For a node: its parent, and the first of the events that lead up to it.
        NodeId parent = NodeId::none;
        EventNumber first_event = 0;
    };

    explicit TreeWalker(bool depth_first, TreePosition position = {})
        : depth_first_(depth_first), position_(std::move(position)) {}

    Place step(const Event& event, EventNumber number) {
        return tree_ports.contains(event.port) ? move(event, number) : Place{position_.depth};
    }
    [[nodiscard]] const TreePosition& position() const { return position_; }

private:
    static constexpr PortSet tree_ports = node_ports | PortSet{Port::back_to, Port::restart};

    Place move(const Event& event, EventNumber number);
    std::uint64_t go_back(NodeId node);

    bool depth_first_;
    TreePosition position_;
    std::unordered_map<NodeId, std::uint64_t> depths_;
};

} // namespace cptrace
