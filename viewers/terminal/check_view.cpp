#include <cptrace/viewers/terminal/check_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {

std::string render_check(const CheckResult& result, const Style& style) {
    std::string text;
    for (const Violation& violation : result.violations) {
        text += fmt::format("event {}: {}: {}\n", violation.event, style.bold(name(violation.rule)),
                            printable(violation.message));
    }
    if (result.violations.size() < result.violation_count) {
        text += fmt::format("… and {} more; --limit shows them\n",
                            grouped(result.violation_count - result.violations.size()));
    }
    text += fmt::format("{} in {}, under the {} profile\n",
                        style.bold(result.violation_count == 0
                                       ? "No violations"
                                       : counted(result.violation_count, "violation")),
                        counted(result.events, "event"), name(result.profile));

    PortSet missing;
    std::vector<std::string_view> rules;
    for (const UncheckedRule& unchecked : result.unchecked) {
        missing = missing | unchecked.missing;
        rules.push_back(name(unchecked.rule));
    }
    if (!rules.empty()) {
        text += style.faint(fmt::format("The trace has no {}.\nNot checked without them: {}",
                                        missing.names(), fmt::join(rules, ", "))) +
                "\n";
    }
    if (result.level_dropped_at) {
        text += fmt::format("From event {} the trace has no propagation events to check.\n",
                            *result.level_dropped_at);
    }
    return text;
}

} // namespace cptrace::terminal
