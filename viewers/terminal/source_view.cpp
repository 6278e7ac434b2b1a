#include <cptrace/viewers/terminal/source_view.hpp>

#include <cptrace/analyzers/profile/rows.hpp>
#include <cptrace/schema/file_names.hpp>

#include <fmt/format.h>

#include <map>

namespace cptrace::terminal {
namespace {

constexpr std::size_t line_bar_width = 10;
constexpr std::size_t share_width = 6;
constexpr std::uint32_t most_lines_of_an_item = 4;

/// The rows' columns: a share and its bar, a place, and text.
class Listing {
public:
    Listing(const Style& style, std::size_t place_width)
        : style_(style), place_width_(place_width),
          text_width_(
              std::max<std::size_t>(style.width - std::min(style.width, margin() + 3), 30)) {}

    void line(std::optional<double> share, std::string_view place, std::string_view source,
              std::string_view rule = "│") {
        text_ += style_.heat(share.value_or(0),
                             fmt::format("{:>{}} {}", share ? percent(*share) : "-", share_width,
                                         bar(share.value_or(0), line_bar_width)));
        finish_line(place, source, rule);
    }

    void plain_line(std::string_view place, std::string_view source) {
        text_.append(share_width + 1 + line_bar_width, ' ');
        finish_line(place, source, "│");
    }

    /// As many figures on a line as fit.
    void figures(const std::vector<std::string>& all) {
        std::string pending;
        const auto flush = [&] {
            text_ += std::string(margin(), ' ') + style_.faint(" ╵ " + pending) + "\n";
            pending.clear();
        };
        for (const std::string& figure : all) {
            if (!pending.empty() && pending.size() + figure.size() + 3 > text_width_) {
                flush();
            }
            pending += (pending.empty() ? "" : " · ") + figure;
        }
        if (!pending.empty()) {
            flush();
        }
    }

    void append(std::string_view text) { text_ += text; }
    [[nodiscard]] std::string take() { return std::move(text_); }

private:
    void finish_line(std::string_view place, std::string_view source, std::string_view rule) {
        text_ += style_.faint(fmt::format(" {:>{}} {}", printable(place), place_width_, rule));
        text_ += (source.empty() ? "" : " ") + fitted(source, text_width_) + "\n";
    }

    [[nodiscard]] std::size_t margin() const {
        return share_width + line_bar_width + place_width_ + 2;
    }

    const Style& style_;
    std::size_t place_width_;
    std::size_t text_width_;
    std::string text_;
};

std::vector<std::string> rule_figures(const Cost& cost) {
    const std::string each = time_per_call(cost);
    std::vector<std::string> figures{counted(cost.wakeups, "attempt", brief) +
                                         (each.empty() ? "" : " (" + each + " each)"),
                                     fmt::format("{} ({})", counted(cost.firings, "firing", brief),
                                                 percent(cost.firings, cost.wakeups))};
    if (cost.reductions > 0) {
        figures.push_back(counted(cost.reductions, "binding", brief));
    }
    if (cost.failures > 0) {
        figures.push_back(counted(cost.failures, "failure", brief));
    }
    return figures;
}

std::vector<std::string> figures_of(const Profile& profile, const ProfileRow& row) {
    const Cost& cost = row.cost;
    std::vector<std::string> figures{counted(row.constraints, "constraint", brief)};
    if (!profile.unreported.empty() && row.variables > 0) {
        figures.push_back(counted(row.variables, "variable", brief));
    }
    if (profile.has_conflicts()) {
        figures.push_back(counted(std::llround(cost.conflict_steps), "step", brief));
    }
    if (!profile.has_counts) {
        return figures;
    }
    if (row.has_rule) {
        return rule_figures(cost);
    }
    figures.push_back(counted(cost.wakeups, "wake-up", brief));
    if (cost.wakeups > 0) {
        const auto wakeups = static_cast<double>(cost.wakeups);
        const std::string each = time_per_call(cost);
        figures.back() += fmt::format(" ({}{} useful)", each.empty() ? "" : each + " each, ",
                                      percent(static_cast<double>(cost.useful_wakeups) / wakeups));
    }
    figures.push_back(counted(cost.reductions, "reduction", brief));
    if (cost.values_removed > 0) {
        figures.back() += " (" + counted(cost.values_removed, "value", brief) + ")";
    }
    figures.push_back(counted(cost.failures, "failure", brief));
    return figures;
}

std::optional<double> share_in(const Profile& profile, const ProfileRow& row) {
    return profile.measure() == Measure::none ? std::nullopt
                                              : std::optional(shown_share(profile, row));
}

std::string_view line_of(std::span<const std::string_view> lines, std::uint32_t number) {
    return number >= 1 && number <= lines.size() ? lines[number - 1] : std::string_view();
}

} // namespace

double shown_share(const Profile& profile, const ProfileRow& row) {
    const Measure measure = profile.measure();
    if (measure == Measure::seconds || measure == Measure::none) {
        return row.time_share;
    }
    if (measure == Measure::conflicts) {
        return profile.conflict_share(row.cost);
    }
    const auto count = measure == Measure::wakeups ? &Cost::wakeups : &Cost::reductions;
    return static_cast<double>(row.cost.*count) / static_cast<double>(profile.constraints.*count);
}

std::string share_text(const Profile& profile, double share) {
    return profile.measure() == Measure::none ? "-" : percent(share);
}

std::string time_per_call(const Cost& cost) {
    constexpr double least_sampled = 0.001;
    return cost.wakeups > 0 && cost.wakeup_seconds >= least_sampled
               ? duration(cost.wakeup_seconds / static_cast<double>(cost.wakeups))
               : std::string();
}

std::string render_lines(std::span<const ListedLine> listed, const Catalog& catalog,
                         const Style& style) {
    // A line of the first file, which is the model itself, goes by its number alone.
    const auto place = [&](const ProfileRow& row) {
        return row.file == FileId{0} ? std::to_string(row.line)
                                     : line_label(catalog, row.file, row.line);
    };
    std::map<FileId, std::vector<std::string_view>> texts;
    std::size_t place_width = 4;
    for (const ListedLine& each : listed) {
        const ProfileRow& row = *each.row;
        if (const SourceFile* file = catalog.find(row.file); file && !texts.contains(row.file)) {
            texts[row.file] = split_lines(file->text);
        }
        place_width = std::max(place_width, place(row).size());
    }
    Listing listing(style, place_width);
    for (const ListedLine& each : listed) {
        const ProfileRow& row = *each.row;
        const auto& lines = texts[row.file];
        listing.line(each.share, place(row),
                     lines.empty() ? std::string_view(row.name) : line_of(lines, row.line));
        const std::uint32_t more = lines.empty() ? 0 : row.last_line - row.line;
        for (std::uint32_t i = 1; i <= std::min(more, most_lines_of_an_item); ++i) {
            const bool cut = i == most_lines_of_an_item && more > i;
            listing.plain_line(cut ? "" : std::to_string(row.line + i),
                               cut ? fmt::format("… to line {}", row.last_line)
                                   : std::string(line_of(lines, row.line + i)));
        }
        listing.figures(each.figures);
    }
    return listing.take();
}

std::string render_hottest_lines(const Profile& profile, std::span<const ProfileRow> rows,
                                 const Catalog& catalog, const Style& style) {
    std::vector<ListedLine> lines;
    for (const ProfileRow& row : rows) {
        lines.push_back({&row, share_in(profile, row), figures_of(profile, row)});
    }
    return render_lines(lines, catalog, style);
}

std::string render_annotated_files(const Profile& profile, const Catalog& catalog,
                                   const Style& style) {
    return render_annotated_files(profile, {}, catalog, style);
}

std::string render_annotated_files(const Profile& profile, std::span<const ProfileRow> inner_rows,
                                   const Catalog& catalog, const Style& style) {
    std::map<FileId, std::map<std::uint32_t, std::pair<const ProfileRow*, std::string_view>>> files;
    for (const ProfileRow& row : profile.rows) {
        files[row.file][row.line] = {&row, "│"};
    }
    const std::vector<const ProfileRow*> called = rows_in_predicates(profile.rows, inner_rows);
    for (const ProfileRow* const row : called) {
        files[row->file][row->line] = {row, "↳"};
    }
    Listing listing(style, 5);
    for (const auto& [id, rows] : files) {
        const SourceFile* file = catalog.find(id);
        const auto lines =
            file != nullptr ? split_lines(file->text) : std::vector<std::string_view>();
        listing.append(file != nullptr ? style.bold(printable(file->name)) + "\n" : "");
        for (std::uint32_t number = 1; number <= lines.size(); ++number) {
            if (const auto found = rows.find(number); found != rows.end()) {
                const auto [row, rule] = found->second;
                listing.line(share_in(profile, *row), std::to_string(number), lines[number - 1],
                             rule);
            } else {
                listing.plain_line(std::to_string(number), lines[number - 1]);
            }
        }
        for (const auto& [number, entry] : rows) {
            if (number == 0 || number > lines.size()) {
                listing.line(share_in(profile, *entry.first),
                             number == 0 ? "" : std::to_string(number), entry.first->name);
            }
        }
    }
    if (!called.empty()) {
        listing.append(
            style.faint("↳ is inside a predicate, and counts in the line that calls it too.") +
            "\n");
    }
    return listing.take();
}

} // namespace cptrace::terminal
