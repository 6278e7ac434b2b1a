#include <cptrace/viewers/terminal/tree_view.hpp>

#include <cptrace/analyzers/tree/tree_summary.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_depth_rows = 10;
constexpr std::size_t most_milestones = 8;
constexpr std::size_t most_variables = 5;
constexpr std::size_t histogram_width = 24;

std::string unless_zero(std::uint64_t count) {
    return count == 0 ? "" : grouped(count);
}

std::string time_unless_zero(double seconds) {
    return seconds > 0 ? duration(seconds) : "";
}

/// The lines that join each entry to its parent. An only child stands straight below it.
std::vector<std::string> branch_lines(std::span<const OutlineEntry> entries) {
    std::vector<bool> has_next(entries.size());
    std::vector<bool> open;
    for (std::size_t i = entries.size(); i-- > 0;) {
        open.resize(entries[i].level + 1);
        has_next[i] = open.back();
        open.back() = true;
    }
    std::vector<std::string> lines;
    std::vector<std::string> margins{""};
    for (std::size_t i = 0; i < entries.size(); ++i) {
        margins.resize(entries[i].level + 1);
        const bool plain =
            entries[i].level == 0 || (entries[i - 1].level < entries[i].level && !has_next[i]);
        lines.push_back(margins.back() + (plain ? "" : has_next[i] ? "├─" : "└─"));
        margins.push_back(margins.back() + (plain ? "" : has_next[i] ? "│ " : "  "));
    }
    return lines;
}

std::string entry_words(NamedTree named, const OutlineEntry& entry) {
    const std::string label = entry_label(named, entry);
    if (entry.folded) {
        return "▸ " + label;
    }
    const char* const gap = label.empty() ? "" : ": ";
    switch (entry.node.kind) {
    case Port::failure:
        return fmt::format("✗ {}{}fails", label, gap);
    case Port::skipped:
        return fmt::format("· {}{}skipped", label, gap);
    case Port::solution: {
        const auto& milestones = named.tree.milestones();
        const auto found =
            std::partition_point(milestones.begin(), milestones.end(), [&](const Milestone& each) {
                return each.event < entry.node.event;
            });
        const bool valued = found != milestones.end() && found->objective != Objective{};
        return fmt::format("◆ {}{}solution{}", label, gap,
                           valued ? ", objective " + objective_text(found->objective) : "");
    }
    default:
        return "○ " + label;
    }
}

std::string render_depths(const TreeSummary& summary, const Style& style) {
    const std::size_t step = (summary.depths.size() + most_depth_rows - 1) / most_depth_rows;
    std::vector<DepthCounts> rows((summary.depths.size() + step - 1) / step);
    std::uint64_t largest = 1;
    for (std::size_t level = 0; level < summary.depths.size(); ++level) {
        DepthCounts& row = rows[level / step];
        row.choice_points += summary.depths[level].choice_points;
        row.failures += summary.depths[level].failures;
        row.solutions += summary.depths[level].solutions;
        largest = std::max(largest, row.nodes());
    }
    Columns table({"depth", "nodes", "failures", "solutions", "<"});
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::uint64_t first = summary.first_depth + i * step;
        const std::uint64_t last =
            summary.first_depth + std::min((i + 1) * step, summary.depths.size()) - 1;
        table.add({first == last ? std::to_string(first) : fmt::format("{}..{}", first, last),
                   grouped(rows[i].nodes()), unless_zero(rows[i].failures),
                   unless_zero(rows[i].solutions),
                   bar(static_cast<double>(rows[i].nodes()) / static_cast<double>(largest),
                       histogram_width)});
    }
    return "\n" + style.bold("Nodes by depth") + "\n" + table.text(style);
}

std::string render_solutions(const TreeIndex& tree, const TraceInfo& info, const Style& style) {
    const std::optional<ProofSplit> split = split_at_best(tree);
    if (!split) {
        return {};
    }
    const auto& milestones = tree.milestones();
    Columns table({"solution", "objective", "node", "after nodes", "after time"});
    for (std::size_t i = 0; i < milestones.size(); ++i) {
        const Milestone& each = milestones[i];
        if (i < most_milestones / 2 || i + most_milestones / 2 >= milestones.size()) {
            table.add({grouped(each.solution), objective_text(each.objective),
                       std::to_string(number(each.node)), grouped(each.nodes),
                       time_unless_zero(each.seconds)});
        } else if (i == most_milestones / 2) {
            table.add({"…"});
        }
    }
    const auto cost = [&](const ProofSplit::Part& part) {
        return fmt::format("{} ({}){}", counted(part.nodes, "node"),
                           percent(part.nodes, split->to_best.nodes + split->after_best.nodes),
                           part.seconds > 0 ? " and " + duration(part.seconds) : "");
    };
    std::string text = "\n" + style.bold("Solutions") + "\n" + table.text(style);
    if (milestones.back().objective != Objective{}) {
        text += fmt::format("Finding the best took {}. {} took {}.\n", cost(split->to_best),
                            info.summary.status == Status::optimal ? "Proving it"
                                                                   : "Looking for a better one",
                            cost(split->after_best));
    }
    return text;
}

std::string render_branched(const TreeSummary& summary, const Style& style) {
    Columns table({"decisions", "fail at once", "mean depth", "<variable"});
    for (std::size_t i = 0; i < std::min(summary.variables.size(), most_variables); ++i) {
        const BranchedVariable& variable = summary.variables[i];
        table.add({grouped(variable.decisions), percent(variable.failures, variable.decisions),
                   fmt::format("{:.1f}", variable.mean_depth), variable.name});
    }
    return summary.variables.empty()
               ? ""
               : "\n" + style.bold("Most branched on") + "\n" + table.text(style);
}

} // namespace

std::string entry_label(NamedTree named, const OutlineEntry& entry) {
    const bool root = named.tree.parent(position_at(entry.span.first)) == Position::none;
    std::string label = named.tree.text(named.catalog, entry.node.label);
    if (entry.siblings > 1) {
        return root ? counted(entry.siblings, "run")
                    : fmt::format("{} branches{}{}", grouped(entry.siblings),
                                  label.empty() ? "" : ", from ", label);
    }
    if (!root) {
        return label;
    }
    return (entry.span.first == 0 ? "root" : "restart") + (label.empty() ? "" : ", " + label);
}

std::string render_outline(NamedTree named, std::span<const OutlineEntry> entries,
                           const Style& style) {
    const std::vector<std::string> lines = branch_lines(entries);
    Columns table({"nodes", "failures", "solutions", "reductions", "time", "node", "<"});
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const Effort& total = entries[i].total;
        table.add({unless_zero(total.nodes()), unless_zero(total.of(Port::failure)),
                   unless_zero(total.of(Port::solution)),
                   total.of(Port::reduce) > 0 ? brief(total.of(Port::reduce)) : "",
                   time_unless_zero(total.seconds()), std::to_string(number(entries[i].node.id)),
                   lines[i] + entry_words(named, entries[i])});
    }
    const bool folded = std::any_of(entries.begin(), entries.end(),
                                    [](const OutlineEntry& entry) { return entry.folded; });
    return table.text(style) +
           (folded
                ? style.faint("▸ is a folded subtree. Open it with --node N, or raise --limit.") +
                      "\n"
                : "");
}

std::string render_tree_summary(NamedTree named, const TraceInfo& info, Span span,
                                const Style& style) {
    const TreeSummary summary = summarise(named.tree, named.catalog, span);
    if (summary.depths.empty()) {
        return {};
    }
    return render_depths(summary, style) +
           (span == named.tree.all() ? render_solutions(named.tree, info, style) : "") +
           render_branched(summary, style);
}

std::string render_repeats(NamedTree named, Span span, const Repeats& repeats, const Style& style) {
    constexpr std::size_t most_tops = 3;
    const char* const title = repeats.likeness == Likeness::labels
                                  ? "Subtrees with the same decisions"
                                  : "Subtrees of the same shape";
    if (repeats.group_count == 0) {
        return style.bold(title) + ": none.\n";
    }
    Columns table({"wasted", "share", "copies", "size", "solutions", "<below the nodes"});
    for (const Repeat& group : repeats.groups) {
        std::string tops;
        for (std::size_t i = 0; i < std::min(group.tops.size(), most_tops); ++i) {
            const TreeNode node = named.tree.nodes().at(group.tops[i]);
            const std::string label = named.tree.text(named.catalog, node.label);
            tops += fmt::format("{}{}{}", i == 0 ? "" : ", ", number(node.id),
                                label.empty() ? "" : " (" + label + ")");
        }
        table.add({grouped(group.wasted()), percent(group.wasted(), span.end - span.first),
                   grouped(group.copies), grouped(group.size), unless_zero(group.solutions),
                   tops + (group.copies > most_tops ? ", …" : "")});
    }
    return fmt::format("{}: {} in later copies, {} of the tree.\n{}", style.bold(title),
                       counted(repeats.wasted, "node"),
                       percent(repeats.wasted, span.end - span.first), table.text(style));
}

} // namespace cptrace::terminal
