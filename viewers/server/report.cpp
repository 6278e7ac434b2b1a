#include <cptrace/viewers/server/report.hpp>

#include <cptrace/viewers/server/page.hpp>
#include <cptrace/viewers/server/routes.hpp>

#include <fmt/format.h>

namespace cptrace::server {
namespace {

constexpr std::size_t most_source_bytes = 2U << 20U;
/// Finding repeats takes longer than all the rest.
constexpr std::uint64_t most_nodes_for_repeats = 1'000'000;

std::string escaped_parameter(std::string_view text) {
    std::string result;
    for (const char c : text) {
        result += fmt::format("%{:02x}", static_cast<unsigned char>(c));
    }
    return result;
}

} // namespace

std::string report_html(LoadedTrace& trace) {
    const Api api({&trace}, {.for_report = true});
    std::string answers;
    const auto add = [&](const std::string& target) {
        const Answer answer = api.answer(target);
        answers += fmt::format("{}{}:{}", answers.empty() ? '{' : ',', json::json_text(target),
                               answer.json);
    };
    for (const char* const target : {"status", "overview", "summary", "findings", "nogoods",
                                     "profile?by=line", "profile?by=kind", "profile?by=constraint",
                                     "costs", "tree", "icicle", "pixels", "network", "source"}) {
        add(target);
    }
    if (trace.info().summary.nodes <= most_nodes_for_repeats) {
        add("repeats");
        add("repeats?shape=1");
    }
    for (const Finding& finding : trace.diagnosis().findings) {
        for (const NodeId id : finding.nodes) {
            add(fmt::format("node?node={}", number(id)));
            add(fmt::format("tree?reveal={}", number(id)));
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
