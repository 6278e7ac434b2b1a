#include <cptrace/analyzers/profile/cost_tree.hpp>

#include <map>

namespace cptrace {

CostTree::CostTree(const Catalog& catalog) : nodes_(1) {
    std::map<std::pair<FileId, std::uint32_t>, std::uint32_t> lines;
    std::map<std::tuple<std::uint32_t, std::string_view, std::string_view>, std::uint32_t> indices;
    for (std::size_t position = 0; position < catalog.constraints.size(); ++position) {
        const ConstraintId id{position};
        const FrameId path = catalog.constraints[position].path;
        const SourceSpan span = catalog.user_span(path).value_or(SourceSpan{});
        std::uint32_t& line = lines[{span.file, span.line}];
        line = line != 0 ? line : add({Node::Kind::line, 0, id});
        std::uint32_t parent = line;
        for (const Frame* frame : catalog.stack(path)) {
            const SourceFile* file = catalog.find(frame->span.file);
            if (frame->kind == FrameKind::loop_index && file != nullptr && !file->library) {
                std::uint32_t& index = indices[{parent, frame->name, frame->value}];
                parent = index = index != 0 ? index : add({Node::Kind::index, parent, id, frame});
            }
        }
        add({Node::Kind::constraint, parent, id, nullptr, 1});
    }
    for (std::size_t node = nodes_.size() - 1; node > 0; --node) {
        nodes_[nodes_[node].parent].constraints += nodes_[node].constraints;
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

} // namespace cptrace
