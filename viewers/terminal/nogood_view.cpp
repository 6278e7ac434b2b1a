#include <cptrace/viewers/terminal/nogood_view.hpp>

#include <cptrace/schema/source_lines.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

std::string short_places(const Catalog& catalog, std::span<const ModelLine> lines) {
    constexpr std::size_t most = 3;
    std::vector<std::string> places;
    for (const ModelLine& each : lines.first(std::min(lines.size(), most))) {
        places.push_back(each.file == FileId{0} ? std::to_string(each.line)
                                                : place_text(catalog, each.file, each.line));
    }
    return fmt::format("{}{}", fmt::join(places, ", "), lines.size() > most ? ", …" : "");
}

std::string render_ranking(const NogoodRanking& ranking, const Catalog& catalog, std::uint64_t most,
                           const Style& style) {
    Columns table({"uses", "node", "<lines", "<nogood"});
    for (const Nogood& each : ranking.most_used(most)) {
        table.add({grouped(each.uses), std::to_string(number(each.node)),
                   short_places(catalog, each.lines), each.text});
    }
    return fmt::format("The solver learnt {}.\n{}", counted(ranking.count(), "nogood"),
                       ranking.count() > 0 ? "\n" + table.text(style) : "");
}

std::string render_arrays(const NogoodThemes& themes, std::uint64_t count, const Style& style) {
    constexpr std::size_t most = 8;
    std::vector<std::string> parts;
    for (const NogoodArray& each : themes.arrays(most)) {
        parts.push_back(fmt::format("{} ({})", each.name, percent(each.nogoods, count)));
    }
    return parts.empty()
               ? ""
               : "\n" + wrapped("The nogoods mention " + listed(parts) + ".", style.width, 0);
}

std::string render_patterns(const NogoodThemes& themes, std::size_t most, const Style& style) {
    Columns table({"nogoods", "places", "<pattern"});
    const std::vector<NogoodPattern> patterns = themes.patterns(most);
    for (const NogoodPattern& each : patterns) {
        table.add({grouped(each.nogoods),
                   grouped(each.places) + (each.places == NogoodThemes::max_places ? "+" : ""),
                   each.text});
        table.add({"", "", "  such as " + each.example});
    }
    return patterns.empty()
               ? ""
               : "\n" +
                     wrapped(
                         "These short nogoods were learnt again for other indices. If one holds "
                         "for all indices, state it as a redundant constraint.",
                         style.width, 0) +
                     table.text(style);
}

std::string render_branches(const LearntFailure& failure, bool all, const Style& style) {
    constexpr std::size_t most = 30;
    Columns table({"node", "<", "<"});
    std::uint64_t shown = 0;
    for (std::size_t at = 0; at < failure.path.size(); ++at) {
        const LearntFailure::Branch& each = failure.path[at];
        if (all || (failure.has_levels ? each.sets_literal : at + most >= failure.path.size())) {
            ++shown;
            table.add({std::to_string(number(each.node)), each.text,
                       each.is_forced             ? "forced by a nogood"
                       : all && each.sets_literal ? "sets a literal"
                                                  : ""});
        }
    }
    if (shown == 0) {
        return "\nNo decision was made on the way to it.\n";
    }
    return fmt::format(
        "\n{}\n{}{}",
        style.bold(failure.has_levels && !all
                       ? "The solver says that its literals were set after these decisions:"
                       : "The path to it:"),
        table.text(style),
        shown < failure.path.size()
            ? style.faint(fmt::format("--all shows the path's other {}.",
                                      counted(failure.path.size() - shown, "step"))) +
                  "\n"
            : "");
}

std::string render_causes(const LearntFailure& failure, const Catalog& catalog,
                          const Style& style) {
    if (!failure.analysis) {
        return "\nThe trace does not say which lines it came from. `cptrace run` at --level full "
               "records that for a solver that tells.\n";
    }
    const SourceLines source(catalog);
    Columns table({"steps", "<", "<"});
    const auto add = [&](const std::string& steps, const ModelLine& each) {
        table.add({steps, place_text(catalog, each.file, each.line),
                   source.joined(each.file, each.line, each.line)});
    };
    for (const LineSteps& each : failure.lines) {
        add(fmt::format("{:.4g}", std::round(each.steps * 10) / 10), each.line);
    }
    for (const ModelLine& each : failure.earlier_lines) {
        add("earlier", each);
    }
    std::vector<std::string> nodes;
    for (const NodeId id : failure.used) {
        nodes.push_back(std::to_string(number(id)));
    }
    constexpr std::size_t most_nodes = 8;
    const std::uint64_t unknown = failure.analysis->unknown_steps;
    return fmt::format(
        "\n{}{}{}",
        failure.lines.empty() && failure.earlier_lines.empty()
            ? "No line was found behind it.\n"
            : style.bold("The lines behind it:") + "\n" + table.text(style),
        nodes.empty() ? ""
                      : fmt::format("It also used what was learnt at node{} {}.{}\n",
                                    nodes.size() > 1 ? "s" : "", listed(nodes, most_nodes),
                                    failure.earlier_lines.empty()
                                        ? ""
                                        : " The lines marked `earlier` are behind that."),
        unknown > 0 ? fmt::format("No line was found for {}.\n", counted(unknown, "step")) : "");
}

} // namespace

std::string render_nogoods(const NogoodRanking& ranking, std::uint64_t most, const Style& style) {
    return render_ranking(ranking, {}, most, style);
}

std::string render_nogoods(const NogoodRanking& ranking, const NogoodThemes& themes,
                           const Catalog& catalog, std::uint64_t most, const Style& style) {
    constexpr std::uint64_t most_patterns = 5;
    return render_ranking(ranking, catalog, most, style) +
           render_arrays(themes, ranking.count(), style) +
           render_patterns(themes, std::min(most, most_patterns), style);
}

std::string render_learning(const Profile& profile, const Style& style) {
    std::string text;
    if (const std::optional<Learning>& steps = profile.learning; steps && steps->steps() > 0) {
        text = fmt::format(
            "Of {} in analysing {}, {} fit one line, {} are shared among lines, and {} fit none. "
            "That leaves out {} through earlier nogoods, and {} within one variable.{}",
            counted(steps->steps(), "step", brief), counted(steps->conflicts, "conflict", brief),
            percent(steps->share(steps->exact_steps)), percent(steps->share(steps->shared_steps)),
            percent(steps->share(steps->unknown_steps)), brief(steps->nogood_steps),
            brief(steps->domain_steps),
            profile.counts_partial ? " The steps stop where the trace passed --max-size." : "");
    } else if (steps) {
        text = "No conflict was analysed through a constraint, so the lines have no shares.";
    } else if (profile.lacks_analyses) {
        text = "The trace does not say which lines the conflicts came from. --level full records "
               "that for a solver that tells.";
    }
    return (text.empty() ? "" : wrapped(text, style.width, 0)) +
           style.faint(printable(profile.unreported)) + "\n";
}

std::string verdict_sentence(const LearntFailure& failure) {
    const std::uint64_t id = number(failure.node);
    if (failure.kind == Port::skipped) {
        return fmt::format("Node {} was never searched, since the solver jumped back over it.", id);
    }
    if (failure.kind != Port::failure) {
        return fmt::format("Node {} is a {}, and did not fail.", id,
                           failure.kind == Port::solution ? "solution" : "choice point");
    }
    return failure.nogood.empty()
               ? fmt::format("Node {} failed. The solver gave no nogood, as when no decision is "
                             "left to undo.",
                             id)
               : fmt::format("Node {} failed, and the solver learnt that {}.", id, failure.nogood);
}

std::string render_learnt_failure(const LearntFailure& failure, const Catalog& catalog, bool all,
                                  const Style& style) {
    const std::string verdict = wrapped(verdict_sentence(failure), style.width, 2);
    return failure.kind != Port::failure || failure.nogood.empty()
               ? verdict
               : verdict + render_branches(failure, all, style) +
                     render_causes(failure, catalog, style);
}

} // namespace cptrace::terminal
