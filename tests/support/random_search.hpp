// A made-up search, with a plain record of its tree and of the domains at each node.
#pragma once

#include "stored_trace.hpp"

namespace cptrace::test {

struct SearchedNode {
    NodeId id = NodeId::none;
    /// A position in the list, or SIZE_MAX.
    std::size_t parent = SIZE_MAX;
    Port kind = Port::choice_point;
    std::uint64_t depth = 0;
    std::string label;
    /// The events after the node before it, with its own.
    EventNumber first_event = 0;
    EventNumber event = 0;
    std::vector<RangeSet> domains;
};

/// It has restarts, skipped nodes and branches of any width, with ids out of order. Unless it is
/// depth-first, it jumps to any choice point. Returns the nodes in the order of their visit.
std::vector<SearchedNode> fill_with_search(StoredTrace& trace, std::uint64_t seed,
                                           bool depth_first);

/// Saves a binary trace whose chunks have only a few events each.
void save_in_small_chunks(const StoredTrace& trace, const std::string& path);

} // namespace cptrace::test
