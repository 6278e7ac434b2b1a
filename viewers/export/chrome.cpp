#include <cptrace/viewers/export/chrome.hpp>

#include <cptrace/tracer/records/fields.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace cptrace::exports {
namespace {

using records::Json;
using records::json_text;

std::string entry(std::string_view phase, const std::string& name, const std::string& more,
                  const Json& arguments) {
    return fmt::format(R"({{"ph":"{}","pid":1,"tid":1,"name":{}{},"args":{}}})", phase,
                       json_text(name), more, json_text(arguments));
}

std::string slice(const Timeline::Span& span, const Catalog& catalog) {
    const std::string title = !span.label.empty() ? span.label
                              : span.decision     ? terminal::decision_text(catalog, *span.decision)
                                                  : fmt::format("node {}", number(span.node));
    return entry("X", title,
                 fmt::format(R"(,"cat":"{}","ts":{},"dur":{})", name(span.kind), span.start,
                             span.finish - span.start),
                 {{"node", number(span.node)},
                  {"nodes", span.nodes},
                  {"failures", span.failures},
                  {"first_event", span.first},
                  {"events", span.end - span.first}});
}

} // namespace

std::string chrome_trace(const Timeline& timeline, const Header& header, const Catalog& catalog) {
    std::vector<std::string> entries{
        entry("M", "process_name", "", {{"name", header.model.empty() ? "solver" : header.model}}),
        entry("M", "thread_name", "",
              {{"name", timeline.sampled ? "search" : "search (1 µs is one event)"}})};
    for (const Timeline::Span& span : timeline.subtrees) {
        entries.push_back(slice(span, catalog));
    }
    for (const Timeline::Span& solution : timeline.solutions) {
        const std::string when = R"(,"ts":)" + std::to_string(solution.finish);
        entries.push_back(
            entry("i", "solution", R"(,"s":"p")" + when, {{"node", number(solution.node)}}));
        if (const auto* integer = std::get_if<std::int64_t>(&solution.objective)) {
            entries.push_back(entry("C", "objective", when, {{"value", *integer}}));
        } else if (const auto* real = std::get_if<double>(&solution.objective);
                   real != nullptr && std::isfinite(*real)) {
            entries.push_back(entry("C", "objective", when, {{"value", *real}}));
        }
    }
    return fmt::format("{{\"traceEvents\":[\n{}\n]}}\n", fmt::join(entries, ",\n"));
}

} // namespace cptrace::exports
