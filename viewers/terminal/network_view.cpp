#include <cptrace/viewers/terminal/network_view.hpp>

#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::terminal {
namespace {

std::string short_name(const Catalog& catalog, const NetworkNode& node) {
    if (node.constraint != ConstraintId::none) {
        return label(node.constraint);
    }
    const std::string place = place_text(catalog, node.file, node.line);
    return place.empty() ? node.name : place;
}

std::string render_matrix(const Network& network, const Catalog& catalog, const Style& style) {
    const std::size_t size = network.nodes.size();
    std::vector<std::vector<std::string>> cells(size);
    for (std::vector<std::string>& row : cells) {
        row.assign(size + 1, "·");
    }
    for (const NetworkEdge& edge : network.edges) {
        cells[edge.from][edge.to + 1] = brief(edge.count);
        if (network.link == Link::explanations) {
            cells[edge.to][edge.from + 1] = brief(edge.count);
        }
    }
    std::vector<std::string> headings{"<"};
    Columns key({"<", "<", "<"});
    for (const NetworkNode& node : network.nodes) {
        headings.push_back(" " + short_name(catalog, node));
        const bool single = node.constraint != ConstraintId::none;
        if (short_name(catalog, node) != node.name) {
            key.add({short_name(catalog, node),
                     single ? place_text(catalog, node.file, node.line) : "", node.name});
        }
    }
    Columns table(headings);
    for (std::size_t row = 0; row < size; ++row) {
        cells[row][0] = short_name(catalog, network.nodes[row]);
        table.add(std::move(cells[row]));
    }
    return table.text({style.colour, SIZE_MAX}) + "\n" + key.text(style);
}

std::string render_scopes(const Network& network, const Catalog& catalog, std::uint64_t most,
                          const Style& style) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::vector<std::string>> lists(network.nodes.size());
    std::vector<std::uint32_t> order;
    for (const NetworkEdge& edge : network.edges) {
        if (lists[edge.from].empty()) {
            order.push_back(edge.from);
        }
        lists[edge.from].push_back(node_words(catalog, network.nodes[edge.to]) +
                                   (edge.count > 0 ? " (" + brief(edge.count) + ")" : ""));
    }
    std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
        return network.nodes[a].weight > network.nodes[b].weight;
    });
    std::string text = "The variables of each, with how often it reduced them.\n\n";
    for (std::size_t i = 0; i < std::min<std::uint64_t>(order.size(), most); ++i) {
        text +=
            style.bold(fitted(node_words(catalog, network.nodes[order[i]]), style.width)) + "\n";
        text += wrapped("    " + listed(lists[order[i]], most_listed), style.width, 4);
    }
    if (order.size() > most) {
        text +=
            style.faint(fmt::format("--limit shows up to {} more.", grouped(order.size() - most)));
        text += "\n";
    }
    return text;
}

std::string provenance(const Network& network) {
    if (network.link == Link::wakeups) {
        return fmt::format("{} of {} followed a reduction.{}", brief(network.counted),
                           counted(network.seen, "wake-up", brief),
                           network.from_solver
                               ? ""
                               : " The solver names no causes, so each is charged "
                                 "to the strongest change since the constraint ran.");
    }
    return fmt::format("From {}{} {}.",
                       network.counted < network.seen ? grouped(network.counted) + " of "
                                                      : std::string(),
                       network.from_solver ? "the solver's" : "the",
                       counted(network.seen, network.from_solver ? "explanation" : "failure"));
}

} // namespace

std::string node_words(const Catalog& catalog, const NetworkNode& node) {
    const std::string place = place_text(catalog, node.file, node.line);
    if (node.kind == NetworkNode::Kind::variable) {
        return node.name == "(introduced)" && !place.empty() ? "introduced on " + place : node.name;
    }
    std::vector<std::string> parts{
        node.constraint != ConstraintId::none ? label(node.constraint) : "", place};
    std::erase(parts, "");
    return parts.empty() ? node.name : fmt::format("{}: {}", fmt::join(parts, ", "), node.name);
}

std::string render_network(const Network& network, const Catalog& catalog, std::uint64_t most,
                           const Style& style) {
    if (network.edges.empty()) {
        constexpr std::array nothing{"No reduction woke a constraint.\n",
                                     "There is no failure to explain.\n",
                                     "No constraint has a variable.\n"};
        return nothing.at(number(network.link));
    }
    if (network.link == Link::scopes) {
        return render_scopes(network, catalog, most, style);
    }
    const Network part = heaviest_part(network, most);
    std::string notes = provenance(network);
    if (part.nodes.size() < network.nodes.size()) {
        notes += fmt::format(" These are the busiest {} of {}; --limit shows more.",
                             part.nodes.size(), grouped(network.nodes.size()));
    }
    return (network.link == Link::wakeups
                ? "How often a reduction by the row woke the column.\n\n"
                : "How often the row and the column stand in one explanation.\n\n") +
           render_matrix(part, catalog, style) + "\n" + style.faint(wrapped(notes, style.width, 0));
}

} // namespace cptrace::terminal
