#include <cptrace/analyzers/tree/tree_index.hpp>

#include <cptrace/schema/naming.hpp>

#include <algorithm>

namespace cptrace {

std::vector<Position> TreeIndex::tops(Span span) const {
    std::vector<Position> result;
    for (std::uint64_t at = span.first; at < span.end; at = subtree(position_at(at)).end) {
        result.push_back(position_at(at));
    }
    return result;
}

Effort TreeIndex::effort(Span span) const {
    Effort result = nodes_.effort_before(span.end);
    return result -= nodes_.effort_before(span.first);
}

Position TreeIndex::next_solution(std::uint64_t from) const {
    return nodes_.find_count(Port::solution, nodes_.effort_before(from).of(Port::solution));
}

std::string TreeIndex::text(const Catalog& catalog, const NodeLabel& label) const {
    if (label.kind == NodeLabel::Kind::text) {
        return texts_[static_cast<std::size_t>(label.decision.value)];
    }
    return label.kind == NodeLabel::Kind::decision ? describe(catalog, label.decision) : "";
}

void TreeIndex::in_order_of_visit(Span span, std::uint64_t limit,
                                  const NodeStore::Visit& visit) const {
    limit = std::min(limit, span.end - span.first);
    if (in_order_of_visit_) {
        return nodes_.scan(span.first, span.first + limit, visit);
    }
    std::vector<std::pair<EventNumber, Position>> order;
    nodes_.scan(span.first, span.end, [&](Position at, const TreeNode& node) {
        order.emplace_back(node.event, at);
        return true;
    });
    std::sort(order.begin(), order.end());
    for (const auto& [event, at] : std::span(order).first(limit)) {
        if (!visit(at, nodes_.at(at))) {
            return;
        }
    }
}

std::uint64_t TreeIndex::bytes() const {
    std::uint64_t sum =
        nodes_.bytes() + links_.size() * sizeof(Links) + milestones_.size() * sizeof(Milestone);
    for (const std::string& text : texts_) {
        sum += sizeof(std::string) + text.size();
    }
    return sum;
}

void TreeIndex::append(const TreeNode& node, Position parent) {
    const bool root = parent == Position::none;
    in_place_ &= root || links_[number(parent)].end == still_open;
    const auto count = static_cast<std::uint32_t>(size());
    for (Position open = Position{count - 1}; in_place_ && open != parent;) {
        Links& links = links_[number(open)];
        links.end = count;
        open = links.parent;
    }
    links_.push_back({parent, still_open, root ? 0 : depth(parent) + 1});
    nodes_.append(node);
}

TreeIndex TreeIndex::sorted() const {
    // A parent comes before its children, so sizes add up backwards and places go out forwards.
    std::vector<std::uint32_t> sizes(size(), 1);
    for (std::size_t at = size(); at-- > 0;) {
        if (const Position parent = links_[at].parent; parent != Position::none) {
            sizes[number(parent)] += sizes[at];
        }
    }
    std::vector<std::uint32_t> places(size());
    std::vector<std::uint32_t> old_at(size());
    std::uint32_t next_root = 0;
    std::vector<std::uint32_t>& next_child = sizes;
    for (std::uint32_t at = 0; at < size(); ++at) {
        const Position parent = links_[at].parent;
        std::uint32_t& next = parent == Position::none ? next_root : next_child[number(parent)];
        places[at] = next;
        old_at[next] = at;
        next += sizes[at];
        next_child[at] = places[at] + 1;
    }
    TreeIndex result;
    for (const std::uint32_t old : old_at) {
        const Position parent = links_[old].parent;
        result.append(nodes_.at(Position{old}),
                      parent == Position::none ? parent : Position{places[number(parent)]});
    }
    result.texts_ = texts_;
    result.milestones_ = milestones_;
    result.in_order_of_visit_ = false;
    return result;
}

} // namespace cptrace
