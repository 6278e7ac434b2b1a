#include <cptrace/viewers/export/dot.hpp>

#include <cptrace/viewers/export/tree_marks.hpp>
#include <cptrace/viewers/terminal/network_view.hpp>
#include <cptrace/viewers/terminal/tree_view.hpp>

#include <fmt/format.h>

namespace cptrace::exports {
namespace {

constexpr std::string_view dot_fonts = "  node [fontname=Helvetica, fontsize=10];\n"
                                       "  edge [fontname=Helvetica, fontsize=9, color=gray50];\n";

std::string dot_string(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string result = "\"";
    for (const char c : terminal::fitted(text, longest)) {
        result += c == '"' || c == '\\' ? "\\" : "";
        result += c == '&' ? "&amp;" : std::string(1, c);
    }
    return result + '"';
}

} // namespace

std::string tree_dot(NamedTree named, std::span<const OutlineEntry> entries) {
    constexpr std::array shapes{"ellipse", "box", "diamond", "plaintext", "trapezium", "trapezium"};
    const std::vector<std::size_t> parents = parents_of(entries);
    std::string text = fmt::format("digraph tree {{\n  ordering=out;\n{}", dot_fonts);
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const OutlineEntry& entry = entries[i];
        const std::uint64_t id = number(entry.node.id);
        const std::string label = terminal::entry_label(named, entry);
        const std::size_t mark = number(mark_of(entry));
        std::string words = std::to_string(id);
        words += entry.folded ? ": " + terminal::counted(entry.total.nodes(), "node") : "";
        words += parents[i] == SIZE_MAX && !label.empty() ? ", " + label : "";
        text += fmt::format("  n{} [label={}, shape={}, color=\"{}\", penwidth=2, height=0.3];\n",
                            id, dot_string(words), shapes.at(mark), mark_colours.at(mark));
        if (parents[i] != SIZE_MAX) {
            text += fmt::format("  n{} -> n{} [label={}];\n", number(entries[parents[i]].node.id),
                                id, dot_string(label));
        }
    }
    return text + "}\n";
}

std::string network_dot(const Network& network, const Catalog& catalog) {
    constexpr std::array shapes{"diamond", "box", "ellipse"};
    std::string text = fmt::format("digraph network {{\n  rankdir=LR;\n{}", dot_fonts);
    text += network.link == Link::wakeups ? "" : "  edge [dir=none];\n";
    for (std::size_t i = 0; i < network.nodes.size(); ++i) {
        text += fmt::format("  n{} [label={}, shape={}];\n", i,
                            dot_string(terminal::node_words(catalog, network.nodes[i])),
                            shapes.at(number(network.nodes[i].kind)));
    }
    for (const NetworkEdge& edge : network.edges) {
        const auto largest =
            static_cast<double>(std::max<std::uint64_t>(network.edges[0].count, 1));
        text += fmt::format("  n{} -> n{} [label=\"{}\", penwidth={:.1f}];\n", edge.from, edge.to,
                            edge.count > 0 ? terminal::brief(edge.count) : "",
                            0.5 + 4.5 * static_cast<double>(edge.count) / largest);
    }
    return text + "}\n";
}

} // namespace cptrace::exports
