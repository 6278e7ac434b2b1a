#include <cptrace/analyzers/profile/cost_tree.hpp>

#include <map>
#include <utility>

namespace cptrace {

namespace {

bool lies_within(const SourceSpan& inner, const SourceSpan& outer) {
    const std::pair start(inner.line, inner.column);
    return inner.file == outer.file && start >= std::pair(outer.line, outer.column) &&
           start <= std::pair(outer.end_line, outer.end_column);
}

} // namespace

CostTree::CostTree(const Catalog& catalog) : nodes_(1) {
    using Key = std::tuple<std::uint32_t, Node::Kind, FileId, std::uint32_t, std::uint32_t,
                           std::string_view>;
    std::map<Key, std::uint32_t> known;
    for (std::size_t position = 0; position < catalog.constraints.size(); ++position) {
        const ConstraintId id{position};
        std::uint32_t parent = 0;
        const auto enter = [&](Node::Kind kind, const SourceSpan& at, std::string_view word,
                               const Frame* frame) {
            std::uint32_t& node = known[{parent, kind, at.file, at.line, at.column, word}];
            parent = node = node != 0 ? node : add({kind, parent, id, frame});
        };
        const FrameId path = catalog.constraints[position].path;
        const SourceSpan span = catalog.user_span(path).value_or(SourceSpan{});
        enter(Node::Kind::line, {span.file, span.line}, {}, nullptr);
        const Frame* outer = nullptr;
        for (const Frame* frame : catalog.stack(path)) {
            if (const SourceFile* file = catalog.find(frame->span.file);
                file == nullptr || file->library) {
                continue;
            }
            // The body of a predicate lies elsewhere than its call.
            if (outer != nullptr && outer->kind == FrameKind::call &&
                !lies_within(frame->span, outer->span)) {
                enter(Node::Kind::call, outer->span, outer->name, outer);
            }
            if (frame->kind == FrameKind::loop_index) {
                enter(Node::Kind::loop, frame->span, frame->name, frame);
                enter(Node::Kind::index, {}, frame->value, frame);
            }
            outer = frame;
        }
        add({Node::Kind::constraint, parent, id, nullptr, 1});
    }
    drop_lone_loops();
    for (std::size_t node = nodes_.size() - 1; node > 0; --node) {
        nodes_[nodes_[node].parent].constraints += nodes_[node].constraints;
    }
}

void CostTree::drop_lone_loops() {
    std::vector<Node> all = std::exchange(nodes_, std::vector<Node>(1));
    std::vector<std::uint32_t> loops(all.size());
    for (const Node& node : all) {
        loops[node.parent] += node.kind == Node::Kind::loop ? 1 : 0;
    }
    std::vector<std::uint32_t> moved(all.size());
    for (std::size_t at = 1; at < all.size(); ++at) {
        Node& node = all[at];
        const bool is_lone = node.kind == Node::Kind::loop && loops[node.parent] == 1;
        node.parent = moved[node.parent];
        node.children = {};
        moved[at] = is_lone ? node.parent : add(node);
    }
}

std::uint32_t CostTree::add(Node node) {
    const auto position = static_cast<std::uint32_t>(nodes_.size());
    nodes_[node.parent].children.push_back(position);
    nodes_.push_back(std::move(node));
    return position;
}

std::vector<Cost> CostTree::sum(std::span<const Cost> costs) const {
    std::vector<Cost> sums(nodes_.size());
    for (std::size_t at = nodes_.size() - 1; at > 0; --at) {
        const Node& node = nodes_[at];
        if (node.kind == Node::Kind::constraint && number(node.constraint) < costs.size()) {
            sums[at] = costs[number(node.constraint)];
        }
        sums[node.parent] += sums[at];
    }
    return sums;
}

std::vector<ConstraintId> CostTree::members(std::uint32_t node) const {
    std::vector<ConstraintId> found;
    for (std::vector<std::uint32_t> left{node}; !left.empty();) {
        const Node& next = nodes_[left.back()];
        left.pop_back();
        left.insert(left.end(), next.children.begin(), next.children.end());
        if (next.kind == Node::Kind::constraint) {
            found.push_back(next.constraint);
        }
    }
    return found;
}

std::uint32_t CostTree::above(const std::function<bool(ConstraintId)>& test) const {
    std::optional<std::uint32_t> top;
    for (std::uint32_t at = 1; at < nodes_.size(); ++at) {
        if (nodes_[at].kind != Node::Kind::constraint || !test(nodes_[at].constraint)) {
            continue;
        }
        std::uint32_t own = nodes_[at].parent;
        for (top = top.value_or(own); *top != own;) {
            std::uint32_t& later = *top > own ? *top : own;
            later = nodes_[later].parent;
        }
    }
    return top.value_or(0);
}

std::string_view name(CostTree::Node::Kind kind) {
    using Kind = CostTree::Node::Kind;
    return kind == Kind::call   ? "call"
           : kind == Kind::loop ? "loop"
                                : cost_kind_names.at(number(kind));
}

} // namespace cptrace
