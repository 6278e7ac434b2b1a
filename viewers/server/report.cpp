#include <cptrace/viewers/server/report.hpp>

#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/server/page.hpp>
#include <cptrace/viewers/server/report_privacy.hpp>
#include <cptrace/viewers/server/routes.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>

namespace cptrace::server {
namespace {

/// The Overview and the Source view ask for it too.
constexpr std::string_view compile_tool = "compilation";
constexpr std::size_t most_source_bytes = 2U << 20U;
/// For the paths to the nodes that the report links to, beyond those of its findings.
constexpr std::size_t most_path_bytes = 1U << 20U;
constexpr std::size_t most_linked_nodes = 200;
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

/// Gathers the answers that the page will ask for. The page links only to what it finds here.
class ReportWriter {
public:
    ReportWriter(LoadedTrace& trace, const ReportOptions& options)
        : trace_(trace),
          options_(options), api_options_{.for_report = true, .toolbox = options.toolbox},
          api_({&trace}, api_options_), paths_(trace.catalog()),
          hurries_(options.quick && trace.summary().events() > most_events_for_quick_tables) {
        paths_.add(trace.name());
        paths_.add(trace.header().model);
        for (const tools::Tool& tool : toolbox().tools()) {
            paths_.add(tool.file);
        }
        for (const tools::BrokenPlugIn& plug_in : toolbox().broken()) {
            paths_.add(plug_in.file);
        }
    }

    std::string write() && {
        for (const char* const target :
             {"status", "overview", "profile?by=line", "profile?by=inner-line", "profile?by=kind",
              "summary", "network", "source"}) {
            add(target);
        }
        if (CompileProfile::of(trace_.header())) {
            add("tools/" + std::string(compile_tool));
        }
        if (options_.with_data) {
            add("profile?by=constraint");
            add("nogoods");
        }
        if (!hurries_ && options_.with_data) {
            add("profile?by=variable");
        }
        Session session(trace_);
        const Diagnosis diagnosis =
            options_.diagnosis != nullptr ? *options_.diagnosis : toolbox().diagnose(session);
        Json findings = json::diagnosis_of(diagnosis, trace_.catalog());
        findings.update(json::standing_of(session.standing()));
        keep("findings", findings);
        add_tree(diagnosis);
        add_tools(diagnosis);
        add_sources();
        return page_html(answers_ + "}");
    }

private:
    [[nodiscard]] const tools::Toolbox& toolbox() const { return toolbox_in(api_options_); }

    Json ask(const std::string& target) const { return Json::parse(api_.answer(target).json); }
    Json add(const std::string& target) { return keep(target, ask(target)); }

    Json keep(const std::string& target, Json answer) {
        if (!options_.with_data) {
            remove_data(answer);
        }
        paths_.shorten(answer);
        append(target, json::json_text(answer));
        return answer;
    }

    void append(const std::string& target, const std::string& answer) {
        answers_ +=
            fmt::format("{}{}:{}", answers_.empty() ? '{' : ',', json::json_text(target), answer);
    }

    /// The tree's answers are large, and have neither paths nor data to take out.
    void add_unchanged(const std::string& target) { append(target, api_.answer(target).json); }

    void add_node(std::uint64_t id) {
        if (!described_.insert(id).second) {
            return;
        }
        add(fmt::format("node?node={}", id));
        if (trace_.totals().tree().size() > report_entries) {
            add_unchanged(fmt::format("tree?reveal={}", id));
        }
    }

    /// The last, the first, and then others from all over the run.
    [[nodiscard]] std::vector<std::uint64_t> some_solutions() const {
        constexpr std::uint64_t most = 40;
        const auto totals = trace_.totals();
        const TreeIndex& tree = totals.tree();
        const std::uint64_t count = tree.effort(tree.all()).of(Port::solution);
        std::vector<std::uint64_t> ids;
        if (!tree.milestones().empty()) {
            ids.push_back(number(tree.milestones().back().node));
        }
        for (std::uint64_t i = 0; i < std::min(count, most); ++i) {
            const Position at =
                tree.nodes().find_count(Port::solution, i * count / std::min(count, most));
            ids.push_back(number(tree.nodes().at(at).id));
        }
        return ids;
    }

    void add_tree(const Diagnosis& diagnosis) {
        for (const char* const target : {"tree", "icicle", "pixels"}) {
            add_unchanged(target);
        }
        const Json costs = add("costs");
        if (!trace_.header().ports.contains(Port::choice_point)) {
            return;
        }
        for (const Finding& finding : diagnosis.findings) {
            for (const NodeId id : finding.nodes) {
                add_node(number(id));
            }
        }
        std::vector<std::uint64_t> linked = some_solutions();
        for (const Json& id : costs.value("failed_at", Json::array())) {
            linked.push_back(id);
        }
        if (trace_.summary().nodes <= most_nodes_for_repeats) {
            for (const char* const target : {"repeats", "repeats?shape=1"}) {
                for (const Json& group : add(target).value("groups", Json::array())) {
                    linked.push_back(group["nodes"][0]["id"]);
                }
            }
        }
        linked.resize(std::min(linked.size(), most_linked_nodes));
        const std::size_t most = answers_.size() + most_path_bytes;
        for (std::size_t i = 0; i < linked.size() && answers_.size() < most; ++i) {
            add_node(linked[i]);
        }
    }

    void add_tools(const Diagnosis& diagnosis) {
        if (!options_.with_data) {
            return;
        }
        Json list = ask("tools");
        for (Json& entry : list["tools"]) {
            const tools::Tool& tool = *toolbox().find(entry["name"].get<std::string>());
            // A query that has just failed, perhaps by running out of time, is not run again.
            const auto failed = std::ranges::find(diagnosis.failed, tool.name, &Property::name);
            if (tool.name == compile_tool && CompileProfile::of(trace_.header())) {
                continue;
            }
            if (failed != diagnosis.failed.end()) {
                keep("tools/" + tool.name, {{"error", failed->value}});
            } else if (is_in_report(tool) && hurries_ && tool.origin != tools::ToolOrigin::sql) {
                entry.update({{"table", nullptr}, {"left_out", true}});
            } else if (is_in_report(tool)) {
                add("tools/" + tool.name);
            }
        }
        keep("tools", list);
    }

    void add_sources() {
        const std::size_t most = answers_.size() + most_source_bytes;
        for (const SourceFile& file : trace_.catalog().files) {
            if (file.library || (!options_.with_data && is_data_file(file.name))) {
                continue;
            }
            const auto lines = std::ranges::count(file.text, '\n');
            for (std::int64_t page = 0; page * page_lines <= lines && answers_.size() < most;
                 ++page) {
                const auto target = [&](const std::string& name) {
                    return fmt::format("source?file={}&page={}", escaped_parameter(name), page);
                };
                keep(target(paths_.shortened(file.name)), ask(target(file.name)));
            }
        }
    }

    LoadedTrace& trace_;
    const ReportOptions& options_;
    ApiOptions api_options_;
    Api api_;
    PathShortener paths_;
    bool hurries_;
    std::string answers_;
    /// The nodes that have answers of their own.
    std::set<std::uint64_t> described_;
};

} // namespace

bool is_report(const std::filesystem::path& path) {
    constexpr std::size_t head_bytes = 1024;
    std::string head(head_bytes, ' ');
    std::ifstream(path).read(head.data(), head_bytes);
    return head.find("<title>cptrace</title>") != std::string::npos;
}

void require_place_for_report(const std::filesystem::path& path) {
    const std::string extension = extension_of(path);
    if (extension != ".html" && extension != ".htm" && !is_stream(path) && !is_free_name(path) &&
        !is_report(path)) {
        throw Error(path.string() + " is another file, and not a report. Give a name that is free, "
                                    "or one that ends with .html.");
    }
}

std::string report_html(LoadedTrace& trace, const ReportOptions& options) {
    return ReportWriter(trace, options).write();
}

} // namespace cptrace::server
