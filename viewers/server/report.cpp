#include <cptrace/viewers/server/report.hpp>

#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/server/page.hpp>
#include <cptrace/viewers/server/routes.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

namespace cptrace::server {
namespace {

constexpr std::size_t most_source_bytes = 2U << 20U;
/// Finding repeats takes longer than all the rest.
constexpr std::uint64_t most_nodes_for_repeats = 1'000'000;
constexpr std::uint64_t most_events_for_quick_tables = 200'000;

std::string escaped_parameter(std::string_view text) {
    std::string result;
    for (const char c : text) {
        result += fmt::format("%{:02x}", static_cast<unsigned char>(c));
    }
    return result;
}

std::string left_out(const tools::Tool& tool) {
    return json::json_text(
        {{"error", fmt::format("`cptrace run` leaves this table out for a large trace. Use "
                               "`cptrace {}`, `cptrace view` or `cptrace report`.",
                               tool.name)}});
}

} // namespace

bool is_report(const std::filesystem::path& path) {
    constexpr std::size_t head_bytes = 1024;
    std::string head(head_bytes, ' ');
    std::ifstream(path).read(head.data(), head_bytes);
    return head.find("<title>cptrace</title>") != std::string::npos;
}

std::string report_html(LoadedTrace& trace, const ReportOptions& options) {
    const tools::Toolbox built_in;
    const tools::Toolbox& toolbox = options.toolbox != nullptr ? *options.toolbox : built_in;
    const Api api({&trace}, {.for_report = true, .toolbox = &toolbox});
    std::string answers;
    const auto keep = [&](const std::string& target, const std::string& answer) {
        answers +=
            fmt::format("{}{}:{}", answers.empty() ? '{' : ',', json::json_text(target), answer);
    };
    const auto add = [&](const std::string& target) { keep(target, api.answer(target).json); };
    for (const char* const target : {"status", "overview", "summary", "nogoods", "profile?by=line",
                                     "profile?by=kind", "profile?by=constraint", "costs", "tree",
                                     "icicle", "pixels", "network", "source", "tools"}) {
        add(target);
    }
    if (trace.info().summary.nodes <= most_nodes_for_repeats) {
        add("repeats");
        add("repeats?shape=1");
    }
    Session session(trace);
    const Diagnosis diagnosis =
        options.diagnosis != nullptr ? *options.diagnosis : toolbox.diagnose(session);
    Json findings = json::diagnosis_of(diagnosis, trace.catalog());
    findings.update(json::standing_of(session.standing()));
    keep("findings", json::json_text(findings));
    for (const Finding& finding : diagnosis.findings) {
        for (const NodeId id : finding.nodes) {
            add(fmt::format("node?node={}", number(id)));
            add(fmt::format("tree?reveal={}", number(id)));
        }
    }
    const bool hurries = options.quick && trace.summary().events() > most_events_for_quick_tables;
    for (const tools::Tool& tool : toolbox.tools()) {
        // A query that has just failed, perhaps by running out of time, is not run again.
        const auto failed = std::ranges::find(diagnosis.failed, tool.name, &Property::name);
        if (failed != diagnosis.failed.end()) {
            keep("tools/" + tool.name, json::json_text({{"error", failed->value}}));
        } else if (is_in_report(tool) && hurries && tool.origin != tools::ToolOrigin::sql) {
            keep("tools/" + tool.name, left_out(tool));
        } else if (is_in_report(tool)) {
            add("tools/" + tool.name);
        }
    }
    const std::size_t most = answers.size() + most_source_bytes;
    for (const SourceFile& file : trace.catalog().files) {
        const auto lines = std::count(file.text.begin(), file.text.end(), '\n');
        for (std::int64_t page = 0;
             !file.library && page * page_lines <= lines && answers.size() < most; ++page) {
            add(fmt::format("source?file={}&page={}", escaped_parameter(file.name), page));
        }
    }
    return page_html(answers + "}");
}

} // namespace cptrace::server
