// The parts of a search tree that fit on a screen.
#include <cptrace/analyzers/tree/node_search.hpp>
#include <cptrace/analyzers/tree/outline.hpp>
#include <cptrace/analyzers/tree/silhouette.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/json/tree_parts.hpp>
#include <cptrace/viewers/server/routes.hpp>

#include <fmt/format.h>

namespace cptrace::server {
namespace {

constexpr std::uint64_t first_entries = 600;
constexpr std::uint64_t further_entries = 200;
constexpr std::uint64_t revealing_entries = 48;
constexpr std::uint64_t screen_columns = 600;
constexpr std::uint32_t pixel_rows = 80;
constexpr std::size_t most_icicle_cells = 2000;
constexpr std::size_t most_ancestors = 200;

/// The positions from `first` up to `end`.
Span window_of(const Request& request, const TreeIndex& tree) {
    const std::uint64_t end =
        std::min(request.query.count("end").value_or(UINT64_MAX), tree.size());
    return {std::min(request.query.count("first").value_or(0), end), end};
}

Position position_of(const Request& request, const TreeIndex& tree, const std::string& parameter) {
    const std::optional<std::uint64_t> id = request.query.count(parameter);
    const Position found = id ? tree.nodes().find(NodeId{*id}) : Position::none;
    if (id && found == Position::none) {
        throw Error(request.trace.loaded()
                        ? fmt::format("The trace has no node {}.", *id)
                        : fmt::format("The reading has not reached node {} yet.", *id));
    }
    return found;
}

Json measures_of(const Effort& effort) {
    return {{"seconds", effort.seconds()},
            {"reductions", effort.of(Port::reduce)},
            {"wakeups", effort.of(Port::awake)}};
}

Json entry_at(const Request& request, const TreeIndex& tree, Position at) {
    return entry_of(request.trace, tree, tree.subtree(at), tree.nodes().at(at));
}

Json node_at(const TreeIndex& tree, Position at) {
    return json::node_of(at == Position::none ? NodeId::none : tree.nodes().at(at).id);
}

/// The sibling before a node, and the one after it.
std::pair<Position, Position> neighbours_of(const TreeIndex& tree, Position at) {
    const Position parent = tree.parent(at);
    const Span siblings = parent == Position::none ? tree.all() : tree.below(parent);
    Position before = number(at) > siblings.first ? position_at(number(at) - 1) : Position::none;
    while (before != Position::none && tree.parent(before) != parent) {
        before = tree.parent(before);
    }
    const std::uint64_t after = tree.subtree(at).end;
    return {before, after < siblings.end ? position_at(after) : Position::none};
}

/// From 1, in the order of their finding.
std::uint64_t solution_number(const TreeIndex& tree, const TreeNode& solution) {
    std::uint64_t count = 0;
    tree.nodes().scan(0, tree.size(), [&](Position /*at*/, const TreeNode& node) {
        count += node.kind == Port::solution && node.event <= solution.event ? 1 : 0;
        return true;
    });
    return count;
}

} // namespace

Span subtree_asked(const Request& request, const TreeIndex& tree) {
    const Position top = position_of(request, tree, "subtree");
    return top == Position::none ? tree.all() : tree.subtree(top);
}

Json entry_of(const LoadedTrace& trace, const TreeIndex& tree, Span span, const TreeNode& top) {
    const Effort total = span.end - span.first == 1 ? top.own : tree.effort(span);
    Json entry{{"id", number(top.id)},
               {"first", span.first},
               {"end", span.end},
               {"kind", name(top.kind)},
               {"label", tree.text(trace.catalog(), top.label)},
               {"depth", tree.depth(position_at(span.first))},
               {"size", total.nodes()},
               {"failures", total.of(Port::failure)},
               {"solutions", total.of(Port::solution)},
               {"own", measures_of(top.own)},
               {"total", measures_of(total)}};
    if (top.kind == Port::solution && trace.header().depth_first) {
        entry["solution"] = tree.nodes().effort_before(span.first).of(Port::solution) + 1;
    }
    return entry;
}

Json tree(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    const Span span = window_of(request, index);
    const std::uint64_t most = request.query.count("reveal") ? revealing_entries
                               : request.options.for_report  ? report_entries
                               : span == index.all()         ? first_entries
                                                             : further_entries;
    if (span.first < span.end && span.first > 0) {
        const Position parent = index.parent(position_at(span.first));
        if (parent != Position::none && span.end > index.subtree(parent).end) {
            throw Error("first and end must hold siblings");
        }
    }
    Json entries = Json::array();
    for (const OutlineEntry& entry :
         outline(index, span, {.entries = most, .reveal = position_of(request, index, "reveal")})) {
        entries.push_back(entry_of(request.trace, index, entry.span, entry.node));
        entries.back()["siblings"] = entry.siblings;
    }
    return {{"size", index.size()}, {"entries", entries}};
}

Json icicle(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    Json entries = Json::array();
    for (const Position at :
         widest_subtrees(index, window_of(request, index), screen_columns, most_icicle_cells)) {
        entries.push_back(entry_at(request, index, at));
    }
    return {{"size", index.size()}, {"entries", entries}};
}

Json pixels(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    const PixelTree picture =
        pixel_tree(index, window_of(request, index), screen_columns, pixel_rows);
    Json columns = Json::array();
    for (const PixelColumn& column : picture.columns) {
        const bool solved = column.effort.of(Port::solution) > 0;
        const Position shown =
            solved ? index.next_solution(column.span.first) : position_at(column.span.first);
        columns.push_back({{"first", column.span.first},
                           {"end", column.span.end},
                           {"id", number(index.nodes().at(shown).id)},
                           {"failures", column.effort.of(Port::failure)},
                           {"solutions", column.effort.of(Port::solution)},
                           {"total", measures_of(column.effort)},
                           {"first_row", column.first_row},
                           {"counts", column.counts}});
    }
    return {{"size", index.size()}, {"row_height", picture.row_height}, {"columns", columns}};
}

Json node(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    const Moment moment = request.moment();
    const Position at = moment.node == NodeId::none ? index.nodes().find_event(moment.event)
                                                    : position_of(request, index, "node");
    if (at == Position::none) {
        throw Error(fmt::format("Event {} leads to no node.", moment.event));
    }
    Json path = Json::array();
    for (Position up = at; up != Position::none && path.size() < most_ancestors;
         up = index.parent(up)) {
        const TreeNode step = index.nodes().at(up);
        path.push_back(
            {{"id", number(step.id)}, {"label", index.text(request.trace.catalog(), step.label)}});
    }
    std::reverse(path.begin(), path.end());
    const TreeNode own = index.nodes().at(at);
    const Span below = index.below(at);
    Json result = entry_at(request, index, at);
    const auto [before, after] = neighbours_of(index, at);
    result.update({{"path", path},
                   {"first_child", node_at(index, below.first < below.end ? position_at(below.first)
                                                                          : Position::none)},
                   {"previous_sibling", node_at(index, before)},
                   {"next_sibling", node_at(index, after)},
                   {"first_event", own.event + 1 - own.own.all_events()},
                   {"event", own.event}});
    if (own.kind == Port::solution && !result.contains("solution")) {
        result["solution"] = solution_number(index, own);
    }
    if (const auto found = std::ranges::find(index.milestones(), own.id, &Milestone::node);
        found != index.milestones().end()) {
        result["objective"] = json::objective_of(found->objective);
    }
    if (const Nogood* learnt = totals.nogoods().at(own.id)) {
        result["nogood"] = learnt->text;
        result["nogood_places"] = json::places_of(learnt->lines, request.trace.catalog())["places"];
    }
    return result;
}

Json find(const Request& request) {
    constexpr std::array<std::string_view, 2> kinds{"solution", "failure"};
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    const Position from = position_of(request, index, "after");
    const std::optional<std::size_t> kind = request.query.choice("kind", kinds);
    const Position found =
        kind ? next_of_kind(index, *kind == 0 ? Port::solution : Port::failure, from,
                            request.query.flag("backwards"))
             : next_labelled(index, request.trace.catalog(), request.query.text("label"), from);
    return {{"node", node_at(index, found)}};
}

Json nogoods(const Request& request) {
    constexpr std::uint64_t most_nogoods = 200;
    const auto totals = request.trace.totals();
    Json result = json::nogoods_of(totals.nogoods(), most_nogoods, request.trace.catalog());
    result.update(json::themes_of(totals.themes(), totals.nogoods().count()));
    return result;
}

Json repeats(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    const Likeness likeness = request.query.flag("shape") ? Likeness::shape : Likeness::labels;
    return json::repeats_of({index, request.trace.catalog()},
                            find_repeats(index, index.all(), likeness));
}

} // namespace cptrace::server
