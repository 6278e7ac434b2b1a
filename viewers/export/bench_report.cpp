#include <cptrace/viewers/export/bench_report.hpp>

#include <cptrace/viewers/export/markup.hpp>
#include <cptrace/viewers/export/step_chart.hpp>
#include <cptrace/viewers/terminal/bench_view.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

namespace cptrace::exports {
namespace {

constexpr std::size_t series_styles = 8;
constexpr std::size_t most_charts = 60;
constexpr std::size_t most_seeds_drawn = 10;
constexpr std::size_t most_profile_lines = 10;

/// The title is that of every report, by which a later one knows that it may replace the file.
constexpr std::string_view bench_page_head = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><title>cptrace</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif }
body { max-width: 1320px; margin: 0 auto; padding: 8px 24px 48px }
h2 { margin: 28px 0 4px } h3 { margin: 12px 0 2px; font-size: 1em; overflow-wrap: anywhere }
table { border-collapse: collapse } th, td { padding: 2px 10px; text-align: right }
th { border-bottom: 1px solid #8888 } .left { text-align: left } .faint { opacity: .7 }
code { overflow-wrap: anywhere } meter { width: 90px }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(380px, 1fr)); gap: 0 16px }
svg { max-width: 520px } svg text { font-size: 11px; fill: currentColor; opacity: .8 }
.grid { stroke: #8884 } .line { fill: none; stroke: var(--ink); stroke-width: 2; stroke-linecap: round; opacity: .85 }
.key { margin-right: 18px; border-left: 14px solid var(--ink); padding-left: 6px }
.s0 { --ink: #d55e00 } .s1 { --ink: #0072b2 } .s2 { --ink: #009e73 } .s3 { --ink: #cc79a7 }
.s4 { --ink: #e69f00 } .s5 { --ink: #56b4e9 } .s6 { --ink: #7f7f7f } .s7 { --ink: #7b3fa0 }
</style>
<h1>Bench</h1>
)";

std::string table_html(const terminal::BenchTable& table) {
    const auto row_html = [&](const std::vector<std::string>& cells, std::string_view tag) {
        std::string text = "<tr>";
        for (std::size_t at = 0; at < cells.size(); ++at) {
            const bool is_left = table.headings[at].starts_with('<');
            text += fmt::format("<{0}{1}>{2}</{0}>", tag, is_left ? R"( class="left")" : "",
                                escaped_markup(cells[at].substr(is_left && tag == "th" ? 1 : 0)));
        }
        return text + "</tr>\n";
    };
    std::string text = "<table>" + row_html(table.headings, "th");
    for (const std::vector<std::string>& row : table.rows) {
        text += row_html(row, "td");
    }
    return text + "</table>";
}

std::string legend_html(const std::vector<ContenderTotals>& totals) {
    std::string text = "<p>";
    for (std::size_t at = 0; at < totals.size(); ++at) {
        text += fmt::format(R"(<span class="key s{}">{}</span> )", at % series_styles,
                            escaped_markup(terminal::contender_text(totals[at].contender)));
    }
    return text + "</p>\n";
}

std::string cactus_html(const std::vector<ContenderTotals>& totals, double longest) {
    std::vector<StepSeries> all;
    bool has_any = false;
    for (const ContenderTotals& own : totals) {
        StepSeries series{all.size() % series_styles, {{0, 0}}, longest};
        for (const double seconds : own.solve_times) {
            series.points.emplace_back(seconds, series.points.size());
            has_any = true;
        }
        all.push_back(std::move(series));
    }
    return "<h2>Runs solved within a time</h2>" +
           (has_any ? legend_html(totals) + step_chart(all, "The cactus plot", "runs solved")
                    : "<p>No run was solved within the limits.</p>");
}

std::string objectives_html(const BenchResult& result, const std::vector<ContenderTotals>& totals) {
    std::map<std::string, std::vector<StepSeries>> by_data;
    for (const BenchRun& run : result.runs) {
        if (run.objective.index() == 0 || run.seed > most_seeds_drawn) {
            continue;
        }
        const auto own = std::ranges::find(totals, run.contender, &ContenderTotals::contender);
        StepSeries series{
            static_cast<std::size_t>(own - totals.begin()) % series_styles, {}, run.cpu_seconds};
        for (const BenchRun::Improvement& each : run.improvements) {
            if (each.objective.index() != 0) {
                series.points.emplace_back(each.seconds, value_of(each.objective));
            }
        }
        by_data[run.data].push_back(std::move(series));
    }
    std::string charts;
    std::size_t count = 0;
    for (const auto& [data, all] : by_data) {
        if (count++ < most_charts) {
            charts += fmt::format("<div><h3>{}</h3>{}</div>\n", escaped_markup(data),
                                  step_chart(all, "The objective over time", "objective"));
        }
    }
    return by_data.empty()
               ? ""
               : fmt::format(
                     R"(<h2>The objective over time</h2>{}<p class="faint">Each of the first {} seeds has a line.{}</p><div class="charts">{}</div>)",
                     legend_html(totals), most_seeds_drawn,
                     count > most_charts
                         ? fmt::format(" These are {} of {} data files.", most_charts, count)
                         : "",
                     charts);
}

std::string profile_html(const ContenderTotals& own) {
    std::string text = "<h3>" + escaped_markup(terminal::contender_text(own.contender)) + "</h3>";
    if (own.lines.empty()) {
        return text + R"(<p class="faint">Its runs have no time by line. They were too short or )"
                      "failed, or the solver does not report it.</p>\n";
    }
    text += "<table>";
    for (const BenchRun::Line& line :
         std::span(own.lines).first(std::min(own.lines.size(), most_profile_lines))) {
        const double share = line.seconds / std::max(own.sampled_seconds, line.seconds);
        text += fmt::format(
            R"(<tr><td>{}<td><meter value="{:.3f}"></meter><td class="left">{}:{}<td class="left"><code>{}</code>)",
            terminal::percent(share), share,
            escaped_markup(std::filesystem::path(line.file).filename().string()), line.line,
            escaped_markup(line.text));
    }
    return text + "</table>\n";
}

} // namespace

std::string bench_report(const BenchResult& result) {
    const std::vector<ContenderTotals> totals = totals_by_contender(result.runs);
    std::string page(bench_page_head);
    for (const std::string& sentence : terminal::bench_remarks(result)) {
        page += "<p>" + escaped_markup(sentence) + "</p>\n";
    }
    double longest = 0;
    for (const BenchRun& run : result.runs) {
        longest = std::max(longest, run.cpu_seconds);
    }
    page +=
        table_html(terminal::bench_table(result)) +
        R"(<p class="faint">Each row shows its median run. Times are the solver's processor time.</p>)" +
        cactus_html(totals, longest) + objectives_html(result, totals) +
        "<h2>The solver's time by line, over all runs</h2>";
    for (const ContenderTotals& own : totals) {
        page += profile_html(own);
    }
    return page + "</html>\n";
}

} // namespace cptrace::exports
