#include <cptrace/analyzers/network/groups.hpp>

#include <cptrace/schema/naming.hpp>

#include <algorithm>

namespace cptrace {

ConstraintGroups::ConstraintGroups(const Catalog& catalog, Grain grain)
    : catalog_(catalog), grain_(grain), firsts_{{ConstraintId::none, 0}} {}

void ConstraintGroups::update() {
    while (groups_.size() < catalog_.constraints.size()) {
        const ConstraintId id{groups_.size()};
        const ConstraintDeclaration& constraint = *catalog_.find(id);
        std::uint32_t group = constraint.origin == Origin::search ? search : size();
        if (group != search && grain_ == Grain::line) {
            const std::optional<SourceSpan> span = catalog_.user_span(constraint.path);
            const auto key = span ? std::tuple(span->file, span->line, std::string())
                                  : std::tuple(FileId::none, 0U, constraint.kind);
            group = lines_.try_emplace(key, group).first->second;
        }
        if (group == size()) {
            firsts_.emplace_back(id, 0);
        }
        ++firsts_[group].second;
        groups_.push_back(group);
    }
}

NetworkNode ConstraintGroups::node(std::uint32_t group, const SourceLines& lines) const {
    const auto [id, members] = firsts_[group];
    if (group == search) {
        return {NetworkNode::Kind::search, "search"};
    }
    const ConstraintDeclaration& first = *catalog_.find(id);
    NetworkNode result{.name = first.text.empty() ? label(id) : first.text, .members = members};
    const std::optional<SourceSpan> span = item_span(catalog_, first.path);
    if (span) {
        result.file = span->file;
        result.line = span->line;
    }
    if (grain_ == Grain::constraint) {
        result.constraint = id;
    } else if (!span) {
        result.name = first.kind.empty() ? "(no kind)" : first.kind;
    } else if (std::string text = lines.joined(span->file, span->line, span->end_line);
               !text.empty()) {
        constexpr std::string_view keyword = "constraint ";
        result.name = text.erase(0, text.starts_with(keyword) ? keyword.size() : 0);
    }
    return result;
}

Network ConstraintGroups::network(Link link, const EdgeCounts& counts,
                                  std::span<const NetworkNode> variables) const {
    Network result{grain_, link};
    std::map<std::uint32_t, std::uint64_t> weights;
    for (const auto& [key, count] : counts) {
        const NetworkEdge edge{static_cast<std::uint32_t>(key >> 32U),
                               static_cast<std::uint32_t>(key), count};
        weights[edge.from] += count;
        weights[edge.to] += edge.from == edge.to ? 0 : count;
        result.edges.push_back(edge);
    }
    const SourceLines lines(catalog_);
    std::vector<std::pair<NetworkNode, std::uint32_t>> nodes;
    for (const auto& [old, weight] : weights) {
        nodes.emplace_back(old < size() ? node(old, lines) : variables[old - size()], old);
        nodes.back().first.weight = weight;
    }
    std::stable_sort(nodes.begin(), nodes.end(), [](const auto& a, const auto& b) {
        return std::tie(a.first.kind, a.first.file, a.first.line) <
               std::tie(b.first.kind, b.first.file, b.first.line);
    });
    std::vector<std::uint32_t> positions(size() + variables.size());
    for (auto& [each, old] : nodes) {
        positions[old] = static_cast<std::uint32_t>(result.nodes.size());
        result.nodes.push_back(std::move(each));
    }
    for (NetworkEdge& edge : result.edges) {
        edge = {positions[edge.from], positions[edge.to], edge.count};
        if (link == Link::explanations && edge.from > edge.to) {
            std::swap(edge.from, edge.to);
        }
    }
    std::sort(result.edges.begin(), result.edges.end(), [](const auto& a, const auto& b) {
        return std::tie(b.count, a.from, a.to) < std::tie(a.count, b.from, b.to);
    });
    return result;
}

} // namespace cptrace
