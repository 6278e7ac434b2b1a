#include <cptrace/viewers/terminal/profile_view.hpp>

#include <cptrace/analyzers/profile/rows.hpp>
#include <cptrace/viewers/terminal/nogood_view.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/source_view.hpp>
#include <cptrace/viewers/terminal/wait_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

constexpr std::size_t bar_width = 6;
constexpr std::size_t narrowest_name = 40;
constexpr std::uint64_t few_samples = 100;
constexpr double notable_share = 0.05;

std::string count_columns(std::string_view wakeups, std::string_view useful,
                          std::string_view reductions, std::string_view values,
                          std::string_view failures, std::string_view per_call) {
    return fmt::format("{:>9}{:>7}{:>8}{:>8}{:>7}{:>9}", wakeups, useful, reductions, values,
                       failures, per_call);
}

std::string count_columns(const Cost& cost) {
    const auto wakeups = static_cast<double>(cost.wakeups);
    const std::string each = time_per_call(cost);
    return count_columns(brief(cost.wakeups),
                         wakeups > 0 ? percent(static_cast<double>(cost.useful_wakeups) / wakeups)
                                     : "-",
                         brief(cost.reductions), brief(cost.values_removed), brief(cost.failures),
                         each.empty() ? "-" : each);
}

std::string row_label(const Profile& profile, const ProfileRow& row, const Catalog& catalog) {
    if (profile.by == Grouping::kind) {
        return fmt::format("{} ({})", row.name, grouped(row.constraints));
    }
    const ConstraintDeclaration* constraint = catalog.find(row.constraint);
    if (constraint == nullptr) {
        return row.name;
    }
    std::vector<std::string> facts{label(row.constraint)};
    facts.push_back(place_text(catalog, row.file, row.line));
    facts.push_back(constraint->name.empty() ? "" : '"' + constraint->name + '"');
    facts.push_back(catalog.loop_indices(constraint->path));
    std::erase(facts, "");
    return fmt::format("{}: {}", fmt::join(facts, ", "), row.name);
}

std::string render_table(const Profile& profile, std::span<const ProfileRow> rows,
                         const Catalog& catalog, const Style& style) {
    const std::string heading =
        fmt::format("{:>6} {:{}}{}  ", "share", "", bar_width,
                    profile.has_counts ? count_columns("wake-ups", "useful", "reduced", "values",
                                                       "failed", "per call")
                                       : "");
    // On a narrow terminal a name has a line of its own.
    const bool apart = heading.size() + narrowest_name > style.width;
    std::string text =
        style.faint(heading + std::string(all_grouping_names.at(number(profile.by))));
    text += "\n";
    for (const ProfileRow& row : rows) {
        const double share = shown_share(profile, row);
        const std::string name = row_label(profile, row, catalog);
        text += style.heat(
            share, fmt::format("{:>6} {}", share_text(profile, share), bar(share, bar_width)));
        text += profile.has_counts ? count_columns(row.cost) : "";
        text += apart && heading.size() + name.size() > style.width
                    ? "\n" + std::string(7, ' ') + fitted(name, style.width - 7)
                    : "  " + fitted(name, style.width - heading.size());
        text += "\n";
    }
    return text;
}

std::string render_time(const Profile& profile, const Style& style) {
    constexpr std::array instead{"The shares are unknown.", "", "Shares are of the wake-ups.",
                                 "Shares are of the reductions.", ""};
    const std::string shares = instead.at(number(profile.measure()));
    if (profile.solver_seconds() == 0) {
        return (profile.has_time ? "The run was too short to sample. "
                                 : "The trace has no time samples. ") +
               shares + "\n";
    }
    std::string text = fmt::format("Of {} in the solver: {} constraints, {} search, {} copying.\n",
                                   duration(profile.solver_seconds()),
                                   style.bold(percent(profile.share(profile.constraints.seconds))),
                                   style.bold(percent(profile.share(profile.search_seconds))),
                                   style.bold(percent(profile.share(profile.copying_seconds))));
    text += style.faint(fmt::format("From {}{}. Recording took {} more, which is left out.",
                                    counted(profile.samples, "sample"),
                                    profile.samples < few_samples ? ", so shares are rough" : "",
                                    duration(profile.tracing_seconds)));
    if (!shares.empty()) {
        text += "\nNo sample fell in a constraint. " + shares;
    } else if (profile.samples >= few_samples && !profile.rows.empty()) {
        const double top = profile.rows.front().time_share;
        text +=
            "\n" + style.faint(fmt::format(
                       "The top share may be off by {:.1f} points, so close rows can swap places.",
                       100 * profile.margin(top)));
    }
    return text + "\n";
}

std::string render_caveats(const Profile& profile) {
    std::string text;
    if (!profile.has_counts) {
        text += "The trace has no propagation events. To count wake-ups, record with --level full, "
                "or try cptrace zoom to replay a part.\n";
    }
    if (profile.decisions.failures > profile.constraints.failures / 10) {
        text += fmt::format(
            "{} came from the search itself, as when a bound on the objective cannot hold.\n",
            counted(profile.decisions.failures, "more failure", brief));
    }
    if (profile.by == Grouping::variable) {
        text += "Posting a constraint, and its first run, are charged to no variable.\n";
    }
    if (profile.counts_partial) {
        text +=
            "The counts stop where the trace passed --max-size. The time covers the whole run.\n";
    }
    if (profile.samples >= few_samples && profile.share(profile.copying_seconds) > 0.5) {
        text += "Copying is saving the solver's state at each choice. It shrinks with fewer "
                "variables and constraints, or fewer nodes.\n";
    }
    if (const double share = profile.share(profile.completion_seconds); share >= notable_share) {
        text += fmt::format("{} of the time went to finding values for variables that are neither "
                            "printed nor searched.\nThat search has no events: name its variables "
                            "in a search annotation to count its steps.\n",
                            percent(share));
    }
    return text;
}

/// The costliest lines inside the user's predicates, if they take much.
std::string render_predicates(const Profile& profile, std::span<const ProfileRow> inner_rows,
                              const Catalog& catalog, const Style& style) {
    constexpr std::size_t most = 3;
    constexpr double least_share = 0.1;
    std::vector<ProfileRow> rows;
    for (const ProfileRow* const row : rows_in_predicates(profile.rows, inner_rows)) {
        if (rows.size() < most && shown_share(profile, *row) >= least_share) {
            rows.push_back(*row);
        }
    }
    return rows.empty() ? ""
                        : "\nOf that, inside predicates (profile --by inner-line has them all):\n" +
                              render_hottest_lines(profile, rows, catalog, style);
}

} // namespace

std::string render_profile(const Profile& profile, const Catalog& catalog,
                           const ProfileViewOptions& options, const Style& style) {
    if (profile.rows.empty()) {
        return "The trace has no constraint, so there is no propagation to profile.\n" +
               render_slow_copying(profile, catalog, style);
    }
    const std::span all(profile.rows);
    const auto rows = all.first(std::min<std::uint64_t>(all.size(), options.limit));
    const std::string ending =
        "\n" + (profile.unreported.empty() ? render_time(profile, style) + render_caveats(profile) +
                                                 render_slow_copying(profile, catalog, style)
                                           : render_learning(profile, style));
    if (has_lines(profile.by) && options.annotate) {
        return render_annotated_files(profile, options.inner_rows, catalog, style) + ending;
    }
    std::string text = has_lines(profile.by) ? render_hottest_lines(profile, rows, catalog, style)
                                             : render_table(profile, rows, catalog, style);
    if (rows.size() < all.size()) {
        double rest = 0;
        for (const ProfileRow& row : all.subspan(rows.size())) {
            rest += shown_share(profile, row);
        }
        const std::string noun = fmt::format(
            "more {}", has_lines(profile.by) ? "line" : all_grouping_names.at(number(profile.by)));
        text += style.faint(fmt::format("{:>6} in {}", share_text(profile, rest),
                                        counted(all.size() - rows.size(), noun)));
        text += "\n";
    }
    return text + render_predicates(profile, options.inner_rows, catalog, style) + ending;
}

} // namespace cptrace::terminal
