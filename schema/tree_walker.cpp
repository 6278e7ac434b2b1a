#include <cptrace/schema/tree_walker.hpp>

#include <algorithm>
#include <utility>

namespace cptrace {

TreeWalker::Place TreeWalker::move(const Event& event, EventNumber number) {
    if (!node_ports.contains(event.port)) {
        const std::uint64_t depth = go_back(event.node());
        const bool restart = event.port == Port::restart;
        position_.parent = restart ? NodeId::none : event.node();
        position_.depth = restart ? 0 : depth + 1;
        return {restart ? 0 : depth};
    }
    const Place place{position_.depth, position_.parent,
                      std::exchange(position_.since, number + 1)};
    if (event.port == Port::choice_point) {
        if (depth_first_) {
            position_.path.push_back({event.node(), place.depth});
        } else {
            depths_[event.node()] = place.depth;
        }
        position_.parent = event.node();
        ++position_.depth;
    }
    return place;
}

/// The node's depth, or 0 if the trace breaks the rules in naming it.
std::uint64_t TreeWalker::go_back(NodeId node) {
    if (!depth_first_) {
        const auto found = depths_.find(node);
        return found == depths_.end() ? 0 : found->second;
    }
    auto& path = position_.path;
    const auto found = std::find_if(path.rbegin(), path.rend(),
                                    [node](const auto& step) { return step.node == node; });
    if (found == path.rend()) {
        return 0;
    }
    path.erase(found.base(), path.end());
    return path.back().depth;
}

} // namespace cptrace
