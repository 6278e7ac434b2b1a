#include <cptrace/analyzers/tree/node_search.hpp>

#include <map>

namespace cptrace {
namespace {

std::string searchable(std::string_view text) {
    std::string result;
    for (const char c : text) {
        if (c != ' ') {
            result += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        }
    }
    return result;
}

} // namespace

Position next_of_kind(const TreeIndex& tree, Port kind, Position from, bool backwards) {
    const std::uint64_t all = tree.effort(tree.all()).of(kind);
    if (all == 0) {
        return Position::none;
    }
    const std::uint64_t passed = from == Position::none ? 0 : number(from) + (backwards ? 0 : 1);
    const std::uint64_t before = tree.nodes().effort_before(passed).of(kind);
    return tree.nodes().find_count(kind, (backwards ? before + all - 1 : before) % all);
}

Position next_labelled(const TreeIndex& tree, const Catalog& catalog, std::string_view text,
                       Position from) {
    constexpr std::size_t most_remembered = 1U << 16U;
    const std::string wanted = searchable(text);
    std::map<std::tuple<std::int64_t, VariableId, Relation, NodeLabel::Kind>, bool> matches;
    Position found = Position::none;
    const auto visit = [&](Position at, const TreeNode& node) {
        if (matches.size() > most_remembered) {
            matches.clear();
        }
        const Decision& decision = node.label.decision;
        const auto [entry, added] = matches.try_emplace(
            {decision.value, decision.variable, decision.relation, node.label.kind});
        if (added) {
            entry->second =
                searchable(tree.text(catalog, node.label)).find(wanted) != std::string::npos;
        }
        found = entry->second ? at : found;
        return !entry->second;
    };
    const std::uint64_t start = from == Position::none ? 0 : number(from) + std::uint64_t{1};
    tree.nodes().scan(start, tree.size(), visit);
    if (found == Position::none) {
        tree.nodes().scan(0, start, visit);
    }
    return found;
}

} // namespace cptrace
