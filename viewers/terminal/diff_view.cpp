#include <cptrace/viewers/terminal/diff_view.hpp>

#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <cmath>

namespace cptrace::terminal {
namespace {

using Runs = std::array<const Run*, 2>;

std::string render_outcomes(const Runs& runs, const Style& style) {
    Columns table({"<", "<trace", "<solver", "<status", "objective", "nodes", "failures",
                   "solutions", "time"});
    for (std::size_t side = 0; side < 2; ++side) {
        const Run& run = *runs.at(side);
        const Summary& summary = run.info.summary;
        const double seconds = run.profile && run.profile->samples > 0
                                   ? run.profile->solver_seconds()
                                   : summary.solve_seconds;
        table.add({side == 0 ? "A" : "B", run.info.trace, run.info.header.solver,
                   std::string(name(summary.status)), objective_text(summary.objective),
                   grouped(summary.nodes), grouped(summary.failures), grouped(summary.solutions),
                   seconds > 0 ? duration(seconds) : ""});
    }
    return table.text(style);
}

std::string side_words(const Run& run, const Parting::Side& side) {
    constexpr std::size_t widest_label = 36;
    if (side.span.first == side.span.end) {
        return "no more branches";
    }
    const TreeNode node = run.tree.nodes().at(position_at(side.span.first));
    const std::string label = fitted(run.tree.text(*run.catalog, node.label), widest_label);
    return fmt::format("node {}{}{}", number(node.id), label.empty() ? "" : ", " + label,
                       node.kind == Port::choice_point ? "" : fmt::format(", {}", name(node.kind)));
}

std::string render_partings(const Runs& runs, const TreeDiff& trees, const Style& style) {
    if (trees.same()) {
        return style.bold("The search trees are the same.") + "\n";
    }
    Columns table({"depth", "nodes in A", "nodes in B", "<A", "<B"});
    for (const Parting& parting : trees.partings) {
        table.add({std::to_string(parting.depth), grouped(parting.sides[0].nodes),
                   grouped(parting.sides[1].nodes), side_words(*runs[0], parting.sides[0]),
                   side_words(*runs[1], parting.sides[1])});
    }
    return fmt::format(
        "{} They share {}, and part in {}{}.\n{}", style.bold("The search trees differ."),
        counted(trees.shared, "node"), counted(trees.parting_count, "place"),
        trees.parting_count > trees.partings.size() ? ". These are the first and the largest" : "",
        table.text(style));
}

std::string count_change(std::uint64_t a, std::uint64_t b) {
    return a == b ? "=" : a < b ? "+" + brief(b - a) : "-" + brief(a - b);
}

std::string time_change(double a, double b) {
    return a == b ? "=" : (a < b ? "+" : "-") + duration(std::abs(b - a));
}

std::string places_of(const Runs& runs, const LineChange& change) {
    std::array<std::string, 2> places;
    for (std::size_t side = 0; side < 2; ++side) {
        if (const std::optional<ProfileRow>& row = change.rows.at(side)) {
            places.at(side) = place_text(*runs.at(side)->catalog, row->file, row->line);
        }
    }
    if (places[0].empty() || places[1].empty() || places[0] == places[1]) {
        return std::max(places[0], places[1]);
    }
    return places[0] + " → " + places[1].substr(places[1].starts_with("line ") ? 5 : 0);
}

std::string render_changes(const Runs& runs, const Diff& diff, std::uint64_t most,
                           const Style& style) {
    if (!runs[0]->profile || !runs[1]->profile) {
        return "Lines cannot be compared, since one trace has only a tree.\n";
    }
    constexpr std::array marks{"", "edited", "only in A", "only in B"};
    Columns table(
        {"time in A", "change", "wake-ups", "change", "failures", "change", "<", "<", "<"});
    for (std::size_t i = 0; i < std::min<std::uint64_t>(diff.lines.size(), most); ++i) {
        const LineChange& change = diff.lines[i];
        const Cost a = change.cost(0);
        const Cost b = change.cost(1);
        const bool timed = diff.has_time && a.seconds + b.seconds > 0;
        const auto if_counted = [&](const std::string& text) {
            return diff.has_counts ? text : "";
        };
        table.add({timed && a.seconds > 0 ? duration(a.seconds) : "",
                   timed ? time_change(a.seconds, b.seconds) : "", if_counted(brief(a.wakeups)),
                   if_counted(count_change(a.wakeups, b.wakeups)), if_counted(brief(a.failures)),
                   if_counted(count_change(a.failures, b.failures)), places_of(runs, change),
                   marks.at(number(change.match)), change.text});
    }
    std::string text = style.bold("From A to B, by line") + "\n" + table.text(style);
    if (diff.lines.size() > most) {
        text +=
            style.faint("--limit shows " + counted(diff.lines.size() - most, "more line") + ".");
        text += "\n";
    }
    return diff.lines.empty() ? "" : text;
}

} // namespace

std::string render_diff(const Run& first, const Run& second, const Diff& diff,
                        std::uint64_t most_lines, const Style& style) {
    const Runs runs{&first, &second};
    return render_outcomes(runs, style) + "\n" + render_partings(runs, diff.trees, style) + "\n" +
           render_changes(runs, diff, most_lines, style);
}

} // namespace cptrace::terminal
