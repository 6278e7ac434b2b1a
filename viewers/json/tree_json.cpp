#include <cptrace/viewers/json/tree_json.hpp>

#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/json/tree_parts.hpp>
#include <cptrace/viewers/terminal/diff_view.hpp>

namespace cptrace::json {
namespace {

Json id_at(const TreeIndex& tree, Position position) {
    return position == Position::none ? Json() : node_of(tree.nodes().at(position).id);
}

Json part_of(const ProofSplit::Part& part, bool timed) {
    return {{"nodes", part.nodes},
            {"failures", part.failures},
            {"seconds", known(timed, part.seconds)}};
}

Json milestones_of(const TreeIndex& tree, bool timed) {
    Json list = Json::array();
    for (const Milestone& each : tree.milestones()) {
        list.push_back({{"solution", each.solution},
                        {"node", node_of(each.node)},
                        {"objective", objective_of(each.objective)},
                        {"nodes", each.nodes},
                        {"failures", each.failures},
                        {"event", each.event},
                        {"seconds", known(timed, each.seconds)}});
    }
    return list;
}

Json side_of(NamedTree run, const Parting::Side& side) {
    Json result{{"parent", id_at(run.tree, side.parent)}, {"nodes", side.nodes}};
    if (side.span.first < side.span.end) {
        const TreeNode first = run.tree.nodes().at(position_at(side.span.first));
        result["node"] = node_of(first.id);
        result["kind"] = name(first.kind);
        result["label"] = run.tree.text(run.catalog, first.label);
    }
    return result;
}

Json change_of(const LineChange& change, const std::array<NamedTree, 2>& runs, const Diff& diff) {
    Json result{{"match", match_names.at(number(change.match))}, {"text", change.text}};
    for (std::size_t side = 0; side < 2; ++side) {
        Json& own = result[side == 0 ? "a" : "b"];
        if (const std::optional<ProfileRow>& row = change.rows.at(side)) {
            own = {{"seconds", known(diff.has_time, row->cost.seconds)},
                   {"wakeups", known(diff.has_counts, row->cost.wakeups)},
                   {"failures", known(diff.has_counts, row->cost.failures)},
                   {"compile_seconds", known(diff.has_compile_time, row->compile_seconds)},
                   {"time_share", known(diff.time_share(change, side))},
                   {"conflict_share", known(diff.conflict_share(change, side))},
                   {"constraints", row->constraints},
                   {"variables", row->variables}};
            add_place(own, runs.at(side).catalog, row->file, row->line);
        }
    }
    const Cost a = change.cost(0);
    const Cost b = change.cost(1);
    result["seconds_change"] = known(diff.has_time, b.seconds - a.seconds);
    result["compile_seconds_change"] = known(diff.has_compile_time, change.compile_change());
    result["wakeups_change"] =
        known(diff.has_counts, static_cast<std::int64_t>(b.wakeups - a.wakeups));
    result["failures_change"] =
        known(diff.has_counts, static_cast<std::int64_t>(b.failures - a.failures));
    if (diff.per_node) {
        result["per_node"] = {
            {"seconds_change", known(diff.has_time, change.change(&Cost::seconds, diff.divisors))},
            {"wakeups_change",
             known(diff.has_counts, change.change(&Cost::wakeups, diff.divisors))},
            {"failures_change",
             known(diff.has_counts, change.change(&Cost::failures, diff.divisors))}};
    }
    return result;
}

} // namespace

Json ports_of(const PortCounts& counts) {
    Json result = Json::object();
    for (std::size_t port = 0; port < port_count; ++port) {
        if (counts[port] > 0) {
            result[std::string(name(static_cast<Port>(port)))] = counts[port];
        }
    }
    return result;
}

Json tree_node_of(NamedTree named, const Header& header, Position position, const TreeNode& node) {
    const TreeIndex& tree = named.tree;
    const Span span = tree.subtree(position);
    const Effort total = span.end - span.first == 1 ? node.own : tree.effort(span);
    return {{"id", number(node.id)},
            {"parent", id_at(tree, tree.parent(position))},
            {"kind", name(node.kind)},
            {"label", tree.text(named.catalog, node.label)},
            {"depth", tree.depth(position)},
            {"event", node.event},
            {"size", total.nodes()},
            {"failures", total.of(Port::failure)},
            {"solutions", total.of(Port::solution)},
            {"seconds", known(header.sampled, node.own.seconds())},
            {"subtree_seconds", known(header.sampled, total.seconds())},
            {"ports", ports_of(node.own.events)}};
}

Json tree_summary_of(NamedTree named, const Header& header, Span span) {
    return tree_summary_of(named, header, span, {});
}

Json tree_summary_of(NamedTree named, const Header& header, Span span, NumberRange events) {
    const TreeSummary summary = summarise(named.tree, named.catalog, span, events);
    Json depths = Json::array();
    for (const DepthCounts& counts : summary.depths) {
        depths.push_back({{"depth", summary.first_depth + depths.size()},
                          {"nodes", counts.nodes()},
                          {"failures", counts.failures},
                          {"solutions", counts.solutions},
                          {"skipped", counts.skipped}});
    }
    Json variables = Json::array();
    for (const BranchedVariable& variable : summary.variables) {
        variables.push_back({{"name", variable.name},
                             {"decisions", variable.decisions},
                             {"failures", variable.failures},
                             {"mean_depth", variable.mean_depth}});
    }
    const std::optional<ProofSplit> split = split_at_best(named.tree);
    return {{"nodes", summary.total.nodes()},
            {"failures", summary.total.of(Port::failure)},
            {"solutions", summary.total.of(Port::solution)},
            {"skipped", summary.total.of(Port::skipped)},
            {"roots", summary.roots},
            {"seconds", known(header.sampled, summary.total.seconds())},
            {"ports", ports_of(summary.total.events)},
            {"depths", depths},
            {"variables", variables},
            {"objective", milestones_of(named.tree, header.sampled)},
            {"to_best", split ? part_of(split->to_best, header.sampled) : Json()},
            {"after_best", split ? part_of(split->after_best, header.sampled) : Json()}};
}

Json repeats_of(NamedTree named, const Repeats& repeats) {
    Json groups = Json::array();
    for (const Repeat& group : repeats.groups) {
        Json tops = Json::array();
        for (const Position top : group.tops) {
            const TreeNode node = named.tree.nodes().at(top);
            tops.push_back(
                {{"id", number(node.id)}, {"label", named.tree.text(named.catalog, node.label)}});
        }
        groups.push_back({{"size", group.size},
                          {"copies", group.copies},
                          {"wasted", group.wasted()},
                          {"solutions", group.solutions},
                          {"nodes", tops}});
    }
    return {{"wasted", repeats.wasted}, {"group_count", repeats.group_count}, {"groups", groups}};
}

void write_tree(ObjectWriter& writer, NamedTree named, const Header& header,
                const TreeRequest& request) {
    Json head{{"summary", tree_summary_of(named, header, request.span)}};
    for (const Repeats& repeats : request.repeats) {
        head["repeats"][std::string(likeness_names.at(number(repeats.likeness)))] =
            repeats_of(named, repeats);
    }
    writer.add(head);
    writer.begin_list("nodes", ObjectWriter::Layout::item_per_line);
    std::uint64_t listed = 0;
    named.tree.in_order_of_visit(request.span, UINT64_MAX, [&](Position at, const TreeNode& node) {
        const std::uint32_t top = named.tree.depth(position_at(request.span.first));
        if (listed < request.limit && named.tree.depth(at) - top <= request.levels) {
            ++listed;
            writer.add_item(tree_node_of(named, header, at, node));
        }
        return listed < request.limit;
    });
}

Json diff_of(const std::array<NamedTree, 2>& runs, const Diff& diff, std::uint64_t most_rows) {
    Json partings = Json::array();
    for (const Parting& parting : diff.trees.partings) {
        partings.push_back({{"depth", parting.depth},
                            {"decisions_differ", parting.decisions_differ},
                            {"a", side_of(runs[0], parting.sides[0])},
                            {"b", side_of(runs[1], parting.sides[1])}});
    }
    Json rows = Json::array();
    for (std::size_t i = 0; i < std::min<std::uint64_t>(diff.lines.size(), most_rows); ++i) {
        rows.push_back(change_of(diff.lines[i], runs, diff));
    }
    return {{"same_tree", known(diff.compares_trees(), diff.trees.same())},
            {"shared_nodes", diff.trees.shared},
            {"parting_count", diff.trees.parting_count},
            {"per_node", diff.per_node},
            {"partings", partings},
            {"rows", rows}};
}

Json diff_of(const Run& first, const Run& second, const Diff& diff, std::uint64_t most_rows) {
    Json result = diff_of({NamedTree{first.tree, *first.catalog}, {second.tree, *second.catalog}},
                          diff, most_rows);
    result.update(compared_runs_of({first.info, second.info}, diff));
    return result;
}

Json compared_runs_of(const std::array<TraceInfo, 2>& infos, const Diff& diff) {
    const std::string caution = terminal::comparison_caution(infos, diff);
    Json result{{"caution", known(!caution.empty(), caution)}};
    for (std::size_t side = 0; side < 2; ++side) {
        const std::optional<double>& seconds = diff.solver_seconds.at(side);
        Json& own = result[side == 0 ? "a" : "b"] = info_of(infos.at(side));
        own.update({{"cut_short", diff.cut_short.at(side)},
                    {"solver_seconds", known(seconds.has_value(), seconds.value_or(0))}});
    }
    return result;
}

} // namespace cptrace::json
