#include <cptrace/viewers/terminal/diff_view.hpp>

#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

namespace cptrace::terminal {
namespace {

using Runs = std::array<const Run*, 2>;

std::string render_outcomes(const Runs& runs, const Diff& diff, const Style& style) {
    Columns table({"<", "<trace", "<solver", "<status", "objective", "nodes", "failures",
                   "solutions", "elapsed", "solver time", "per node", "MiniZinc"});
    const auto count = [](std::optional<std::uint64_t> known) {
        return known ? grouped(*known) : "-";
    };
    for (std::size_t side = 0; side < 2; ++side) {
        const Run& run = *runs.at(side);
        const Summary& summary = run.info.summary;
        const std::optional<double> seconds = diff.solver_seconds.at(side);
        const std::optional<CompileProfile> compilation = CompileProfile::of(run.info.header);
        table.add(
            {side == 0 ? "A" : "B", run.info.trace, run.info.header.solver,
             fmt::format("{}{}", name(summary.status),
                         diff.cut_short.at(side) ? ", cut short" : ""),
             objective_text(summary.objective), count(run.info.nodes()), count(run.info.failures()),
             grouped(summary.solutions),
             diff.has_time || summary.solve_seconds == 0 ? "" : duration(summary.solve_seconds),
             seconds ? duration(*seconds) : "-",
             seconds && summary.nodes > 0 ? duration(*seconds / static_cast<double>(summary.nodes))
                                          : "-",
             compilation
                 ? (compilation->finished ? "" : "over ") + duration(compilation->minizinc_seconds)
                 : ""});
    }
    const std::string caution = comparison_caution({runs[0]->info, runs[1]->info}, diff);
    return table.text(style) + (caution.empty() ? "" : wrapped(caution, style.width, 0));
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

/// A whole count, or a mean for each node.
std::string count_text(double count) {
    return count >= 1000  ? brief(std::llround(count))
           : count >= 100 ? fmt::format("{:.0f}", count)
                          : fmt::format("{:.3g}", count);
}

std::string change_text(double change, std::string (*write)(double)) {
    return change == 0 ? "=" : (change > 0 ? "+" : "-") + write(std::abs(change));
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
        return "Lines cannot be compared, since one trace has no profile.\n";
    }
    constexpr double least_compile_shown = 0.05;
    constexpr std::array marks{"", "edited", "only in A", "only in B"};
    Columns table({"time in A", "change", "wake-ups", "change", "failures", "change",
                   diff.per_node ? "compiling, in all" : "compiling", "change", "time in A",
                   "time in B", "conflicts in A", "conflicts in B", "constraints", "in B", "<", "<",
                   "<"});
    const bool compares_sizes =
        !runs[0]->profile->unreported.empty() || !runs[1]->profile->unreported.empty();
    for (std::size_t i = 0; i < std::min<std::uint64_t>(diff.lines.size(), most); ++i) {
        const LineChange& change = diff.lines[i];
        std::vector<std::string> cells;
        const auto add = [&](bool known, auto Cost::*figure, std::string (*write)(double)) {
            const auto before = static_cast<double>(change.cost(0).*figure) / diff.divisors[0];
            cells.push_back(known ? write(before) : "");
            cells.push_back(known ? change_text(change.change(figure, diff.divisors), write) : "");
        };
        add(diff.has_time && change.cost(0).seconds + change.cost(1).seconds > 0, &Cost::seconds,
            duration);
        add(diff.has_counts, &Cost::wakeups, count_text);
        add(diff.has_counts, &Cost::failures, count_text);
        const bool compiled =
            diff.has_compile_time &&
            change.compile_seconds(0) + change.compile_seconds(1) >= least_compile_shown;
        cells.push_back(compiled ? duration(change.compile_seconds(0)) : "");
        cells.push_back(compiled ? change_text(change.compile_change(), duration) : "");
        for (const auto share : {diff.time_share(change, 0), diff.time_share(change, 1),
                                 diff.conflict_share(change, 0), diff.conflict_share(change, 1)}) {
            cells.push_back(share ? percent(*share) : "");
        }
        for (const std::optional<ProfileRow>& row : change.rows) {
            cells.push_back(compares_sizes ? brief(row ? row->constraints : 0) : "");
        }
        cells.insert(cells.end(),
                     {places_of(runs, change), marks.at(number(change.match)), change.text});
        table.add(cells);
    }
    std::string text =
        style.bold(diff.per_node ? "From A to B, by line, per node" : "From A to B, by line") +
        "\n" + table.text(style);
    if (diff.lines.size() > most) {
        text +=
            style.faint("--limit shows " + counted(diff.lines.size() - most, "more line") + ".");
        text += "\n";
    }
    return diff.lines.empty() ? "" : text;
}

} // namespace

std::string comparison_caution(const std::array<TraceInfo, 2>& infos, const Diff& diff) {
    if (const auto [a, b] = diff.unsearched; a || b) {
        return fmt::format("{}, so the trees are not compared.{}",
                           a && b ? "Neither run searched"
                           : a    ? "A did not search"
                                  : "B did not search",
                           !infos[0].is_partly_compiled() && !infos[1].is_partly_compiled()
                               ? ""
                               : " Nor are the lines, since a compilation was stopped. `cptrace "
                                 "compilation` gives its lines until then.");
    }
    std::vector<std::string> parts;
    for (std::size_t side = 0; side < 2; ++side) {
        const TraceInfo& info = infos.at(side);
        if (diff.cut_short.at(side)) {
            parts.push_back(fmt::format("{} was cut short ({})", side == 0 ? "A" : "B",
                                        info.complete ? info.summary.stopped_by : "damage"));
        }
    }
    std::vector<std::string> sentences;
    if (!parts.empty()) {
        sentences.push_back(
            fmt::format("{}. The totals do not tell which model would finish first, and a subtree "
                        "that only one run has may be one that the other never reached.{}",
                        listed(parts), diff.per_node ? " The lines are compared per node." : ""));
    }
    for (const TraceInfo& info : infos) {
        sentences.push_back(unreported(info.header));
    }
    std::erase(sentences, "");
    sentences.erase(std::unique(sentences.begin(), sentences.end()), sentences.end());
    if (std::ranges::any_of(infos, [](const TraceInfo& info) {
            return !unreported(info.header).empty() &&
                   info.header.ports.contains(Port::choice_point);
        })) {
        sentences.emplace_back("Recording slows a search, so compare the elapsed times of runs at "
                               "--level none.");
    }
    return fmt::format("{}", fmt::join(sentences, " "));
}

std::string render_diff(const Run& first, const Run& second, const Diff& diff,
                        std::uint64_t most_lines, const Style& style) {
    const Runs runs{&first, &second};
    return render_outcomes(runs, diff, style) + "\n" +
           (diff.compares_trees() ? render_partings(runs, diff.trees, style) + "\n" : "") +
           render_changes(runs, diff, most_lines, style);
}

} // namespace cptrace::terminal
