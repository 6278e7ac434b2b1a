#include <cptrace/analyzers/tree/node_store.hpp>

#include <cptrace/tracer/binary/varint.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace {
namespace {

using binary::put_varint;
using binary::unzigzag;
using binary::zigzag;

struct Shape {
    /// By port: the counts that are 1, and those that are more.
    std::uint64_t once : port_count;
    std::uint64_t often : port_count;
    std::uint64_t kind : 5;
    std::uint64_t label : 2;
    std::uint64_t relation : 3;
    std::uint64_t reason : 2;
    std::uint64_t timed : 1;
    /// Whether its id, or its first event, does not follow on from the node before it.
    std::uint64_t id_jumps : 1;
    std::uint64_t event_jumps : 1;
    std::uint64_t unused : 64 - 2 * port_count - 15;
};

} // namespace

std::uint64_t Effort::all_events() const {
    return std::accumulate(events.begin(), events.end(), std::uint64_t{0});
}

Effort& Effort::operator+=(const Effort& other) {
    for (std::size_t port = 0; port < port_count; ++port) {
        events[port] += other.events[port];
    }
    microseconds += other.microseconds;
    return *this;
}

Effort& Effort::operator-=(const Effort& other) {
    for (std::size_t port = 0; port < port_count; ++port) {
        events[port] -= other.events[port];
    }
    microseconds -= other.microseconds;
    return *this;
}

void NodeStore::append(const TreeNode& node) {
    if (size_ % block_nodes == 0) {
        if (!blocks_.empty()) {
            blocks_.back().bytes.shrink_to_fit();
        }
        blocks_.push_back({total_, next_id_, next_event_});
    }
    const EventNumber first_event = node.event + 1 - node.own.all_events();
    std::uint32_t once = 0;
    std::uint32_t often = 0;
    for (std::size_t port = 0; port < port_count; ++port) {
        once |= std::uint32_t{node.own.events[port] == 1} << port;
        often |= std::uint32_t{node.own.events[port] > 1} << port;
    }
    const Decision& decision = node.label.decision;
    const Shape shape{once,
                      often,
                      number(node.kind),
                      number(node.label.kind),
                      number(decision.relation),
                      number(decision.reason),
                      node.own.microseconds > 0,
                      number(node.id) != next_id_,
                      first_event != next_event_};
    const auto [entry, added] =
        shape_numbers_.try_emplace(std::bit_cast<std::uint64_t>(shape), shapes_.size());
    if (added) {
        shapes_.push_back(entry->first);
    }

    std::array<std::uint8_t, (port_count + 6) * binary::max_varint_size> bytes;
    std::uint8_t* cursor = bytes.data();
    const auto put_if = [&](bool present, std::uint64_t value) {
        if (present) {
            put_varint(cursor, value);
        }
    };
    put_varint(cursor, entry->second);
    put_if(node.label.kind == NodeLabel::Kind::decision, number(decision.variable));
    put_if(node.label.kind != NodeLabel::Kind::none, zigzag(decision.value));
    put_if(shape.timed, node.own.microseconds);
    put_if(shape.id_jumps, zigzag(number(node.id) - next_id_));
    put_if(shape.event_jumps, zigzag(first_event - next_event_));
    for (; often != 0; often &= often - 1) {
        put_varint(cursor, node.own.events[std::countr_zero(often)]);
    }

    Block& block = blocks_.back();
    block.bytes.append(reinterpret_cast<const char*>(bytes.data()), cursor - bytes.data());
    block.lowest_id = std::min(block.lowest_id, number(node.id));
    block.highest_id = std::max(block.highest_id, number(node.id));
    block.first_event = std::min(block.first_event, first_event);
    block.last_event = std::max(block.last_event, node.event);
    ids_are_positions_ &= number(node.id) == size_++;
    total_ += node.own;
    next_id_ = number(node.id) + 1;
    next_event_ = node.event + 1;
}

/// Visits at most `count` nodes of a block. Returns false if the visitor did.
template <class Visitor>
bool NodeStore::decode(std::size_t block, std::size_t count, const Visitor& visit) const {
    binary::ColumnCursor cursor(blocks_[block].bytes);
    std::uint64_t next_id = blocks_[block].next_id;
    EventNumber next_event = blocks_[block].next_event;
    const auto read_if = [&](bool present) { return present ? cursor.varint() : 0; };
    for (std::size_t i = 0; i < count && !cursor.done(); ++i) {
        const auto shape = std::bit_cast<Shape>(shapes_[cursor.varint()]);
        TreeNode node{.kind = static_cast<Port>(shape.kind)};
        node.label = {static_cast<NodeLabel::Kind>(shape.label),
                      {VariableId::none, static_cast<Relation>(shape.relation), 0,
                       static_cast<Reason>(shape.reason)}};
        if (node.label.kind == NodeLabel::Kind::decision) {
            node.label.decision.variable = static_cast<VariableId>(cursor.varint());
        }
        node.label.decision.value = static_cast<std::int64_t>(unzigzag(read_if(shape.label != 0)));
        node.own.microseconds = read_if(shape.timed);
        next_id += unzigzag(read_if(shape.id_jumps));
        next_event += unzigzag(read_if(shape.event_jumps));
        for (std::uint32_t ports = shape.once | shape.often; ports != 0; ports &= ports - 1) {
            const int port = std::countr_zero(ports);
            const bool often = ((shape.often >> port) & 1U) != 0;
            next_event += node.own.events[port] = often ? cursor.varint() : 1;
        }
        node.id = NodeId{next_id++};
        node.event = next_event - 1;
        if (!visit(position_at(block * block_nodes + i), node)) {
            return false;
        }
    }
    return true;
}

TreeNode NodeStore::at(Position position) const {
    TreeNode found;
    decode(number(position) / block_nodes, block_nodes, [&](Position at, const TreeNode& node) {
        if (at == position) {
            found = node;
        }
        return at != position;
    });
    return found;
}

Effort NodeStore::effort_before(std::uint64_t count) const {
    if (count >= size_) {
        return total_;
    }
    Effort sum = blocks_[count / block_nodes].before;
    decode(count / block_nodes, count % block_nodes, [&](Position, const TreeNode& node) {
        sum += node.own;
        return true;
    });
    return sum;
}

void NodeStore::scan(std::uint64_t first, std::uint64_t end, const Visit& visit) const {
    const auto within = [&](Position at, const TreeNode& node) {
        return number(at) < first || (number(at) < end && visit(at, node));
    };
    for (std::size_t block = first / block_nodes;
         block < blocks_.size() && decode(block, block_nodes, within); ++block) {
    }
}

template <class BlockTest, class NodeTest>
Position NodeStore::search(const BlockTest& may_hold, const NodeTest& is_wanted) const {
    Position found = Position::none;
    for (std::size_t block = 0; block < blocks_.size() && found == Position::none; ++block) {
        if (may_hold(blocks_[block])) {
            decode(block, block_nodes, [&](Position at, const TreeNode& node) {
                found = is_wanted(node) ? at : found;
                return found == Position::none;
            });
        }
    }
    return found;
}

Position NodeStore::find(NodeId id) const {
    if (ids_are_positions_) {
        return number(id) < size_ ? position_at(number(id)) : Position::none;
    }
    return search(
        [id](const Block& block) {
            return block.lowest_id <= number(id) && number(id) <= block.highest_id;
        },
        [id](const TreeNode& node) { return node.id == id; });
}

Position NodeStore::find_event(EventNumber event) const {
    return search(
        [event](const Block& block) {
            return block.first_event <= event && event <= block.last_event;
        },
        [event](const TreeNode& node) { return node.event - event < node.own.all_events(); });
}

Position NodeStore::find_count(Port port, std::uint64_t count) const {
    if (count >= total_.of(port)) {
        return Position::none;
    }
    const auto after =
        std::partition_point(blocks_.begin(), blocks_.end(),
                             [&](const Block& block) { return block.before.of(port) <= count; });
    std::uint64_t seen = (after - 1)->before.of(port);
    Position found = Position::none;
    decode(after - 1 - blocks_.begin(), block_nodes, [&](Position at, const TreeNode& node) {
        found = at;
        return (seen += node.own.of(port)) <= count;
    });
    return found;
}

std::uint64_t NodeStore::bytes() const {
    std::uint64_t sum = 0;
    for (const Block& block : blocks_) {
        sum += sizeof(Block) + block.bytes.capacity();
    }
    return sum;
}

} // namespace cptrace
