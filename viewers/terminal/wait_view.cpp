#include <cptrace/viewers/terminal/wait_view.hpp>

#include <cptrace/analyzers/info/wall_time.hpp>
#include <cptrace/analyzers/profile/line_costs.hpp>
#include <cptrace/viewers/terminal/source_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

/// Of a part of the wait that gets a listing of its own, and of a line in that listing.
constexpr double large_part = 0.25;
constexpr double listed_part = 0.05;
constexpr std::size_t most_lines_of_a_part = 4;

std::vector<std::string> size_figures(const ProfileRow& row) {
    std::vector<std::string> figures;
    if (row.constraints > 0) {
        figures.push_back(counted(row.constraints, "constraint", brief));
    }
    if (row.variables > 0) {
        figures.push_back(counted(row.variables, "variable", brief));
    }
    return figures;
}

std::string compilation_heading(const CompileProfile& compilation) {
    const std::string own = duration(compilation.minizinc_seconds);
    if (!compilation.finished) {
        return fmt::format("MiniZinc was stopped after {}. Until then, by line:", own);
    }
    if (compilation.cached) {
        return fmt::format("The model came from the cache. MiniZinc had taken {}, by line:", own);
    }
    return fmt::format(
        "MiniZinc took {}, and finding names and lines {} more. Its time by line:", own,
        duration(std::max(0.0, compilation.seconds - compilation.minizinc_seconds)));
}

} // namespace

std::string wall_time_text(const TraceInfo& info, const Style& style) {
    const std::optional<WallTime> time = WallTime::of(info.summary);
    if (!time) {
        return {};
    }
    const std::optional<CompileProfile> compilation = CompileProfile::of(info.header);
    const std::array<std::pair<double, const char*>, 4> parts{
        {{time->loading, !compilation          ? "reading"
                         : compilation->cached ? "loading from the cache"
                                               : "compiling"},
         {time->posting, "posting"},
         {time->searching, "searching"},
         {time->posting > 0 ? time->checking : 0, "checking and printing"}}};
    const double largest = std::ranges::max_element(parts)->first;
    std::vector<std::string> words;
    for (const auto& [seconds, doing] : parts) {
        if (seconds > 0) {
            const std::string part = duration(seconds) + " " + doing;
            words.push_back(seconds == largest ? style.bold(part) : part);
        }
    }
    return fmt::format("{}: {}", duration(time->whole), fmt::join(words, ", "));
}

std::string render_wall_time(const TraceInfo& info, const Style& style) {
    const std::string text = wall_time_text(info, style);
    return text.empty() ? "" : "Wall time " + text + ".\n";
}

std::string render_compilation(const Profile& profile, const Catalog& catalog,
                               std::uint64_t most_lines, const Style& style) {
    const CompileProfile& compilation = profile.compilation.value();
    const auto share_of = [&](double seconds) {
        return seconds > 0 ? seconds / std::max(seconds, compilation.minizinc_seconds) : 0;
    };
    const std::vector<const ProfileRow*> rows = lines_by_compiling(profile);
    std::vector<ListedLine> lines;
    double in_lines = 0;
    double unlisted = 0;
    for (const ProfileRow* const row : rows) {
        in_lines += row->compile_seconds;
        if (lines.size() == most_lines) {
            unlisted += row->compile_seconds;
            continue;
        }
        std::vector<std::string> figures = size_figures(*row);
        figures.insert(figures.begin(),
                       row->compile_seconds > 0 ? duration(row->compile_seconds) : "under 1 ms");
        if (const std::uint64_t instances =
                row->compiled_line ? compilation.lines[*row->compiled_line].loop_instances : 0) {
            figures.push_back(counted(instances, "loop instance", brief));
        }
        lines.push_back({row, share_of(row->compile_seconds), std::move(figures)});
    }
    std::string text =
        compilation_heading(compilation) + "\n" + render_lines(lines, catalog, style);
    if (lines.size() < rows.size()) {
        text += style.faint(fmt::format("{:>6} in {}", percent(share_of(unlisted)),
                                        counted(rows.size() - lines.size(), "more line"))) +
                "\n";
    }
    return text +
           style.faint(fmt::format(
               "{:>6} in no line: {}", percent(share_of(compilation.minizinc_seconds - in_lines)),
               compilation.finished ? "reading, type checking, the library, optimising and writing"
                                    : "reading, type checking and some declarations")) +
           "\n";
}

std::string render_slow_compilation(const Profile& profile, const Catalog& catalog,
                                    const Style& style) {
    const std::optional<CompileProfile>& compilation = profile.compilation;
    if (profile.by != Grouping::line || !compilation) {
        return {};
    }
    const auto listed = std::ranges::count_if(compilation->lines, [&](const CompiledLine& line) {
        return line.seconds >= listed_part * compilation->minizinc_seconds;
    });
    const bool is_large =
        listed > 0 && compilation->lines[0].seconds >= CompileProfile::slow_seconds &&
        compilation->seconds >= large_part * (compilation->seconds + profile.solver_seconds());
    return is_large
               ? render_compilation(profile, catalog,
                                    std::min<std::size_t>(listed, most_lines_of_a_part), style) +
                     "\n"
               : "";
}

std::string render_slow_copying(const Profile& profile, const Catalog& catalog,
                                const Style& style) {
    constexpr double least_seconds = 0.02;
    if (!profile.has_copying || !has_lines(profile.by) || profile.copying_seconds < least_seconds ||
        profile.share(profile.copying_seconds) < large_part) {
        return {};
    }
    std::vector<ListedLine> lines;
    for (const ProfileRow* const row : lines_by_copying(profile)) {
        if (lines.size() < most_lines_of_a_part &&
            (lines.empty() || row->cost.copying_seconds >= listed_part * profile.copying_seconds)) {
            lines.push_back({row, profile.share(row->cost.copying_seconds), size_figures(*row)});
        }
    }
    return "\nCopying by line, estimated from the state that each line keeps alive:\n" +
           render_lines(lines, catalog, style);
}

} // namespace cptrace::terminal
