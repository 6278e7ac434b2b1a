#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/audit_json.hpp>
#include <cptrace/viewers/terminal/audit_view.hpp>

namespace cptrace::cli {
namespace {

const std::vector<std::string> consistencies{"none", "bounds", "domain"};

struct AuditArguments : TraceArguments {
    std::string consistency = "bounds";
    std::optional<std::uint64_t> effort;
    std::optional<std::uint64_t> limit;
};

Exit audit_trace(const AuditArguments& arguments, Console& console) {
    constexpr std::size_t findings_shown = 10;
    const auto source = open_trace(arguments.trace);
    const Catalog& catalog = source->catalog();
    const auto known = flatzinc::stored_arguments(source->header(), catalog);
    Audit audit(*source, known.get(),
                {chosen<Consistency>(consistencies, arguments.consistency),
                 arguments.effort.value_or(AuditOptions().effort)});
    read_through(*source, audit, console);
    const AuditResult result = audit.result();
    console.print(arguments.json
                      ? json::render_audit(result, catalog, arguments.limit.value_or(SIZE_MAX),
                                           source->damage().empty()) +
                            "\n"
                      : terminal::render_audit(result, catalog,
                                               arguments.limit.value_or(findings_shown),
                                               console.style()));
    const Exit whole = report_damage(*source, console);
    return result.violations.empty() ? whole : Exit::violation;
}

} // namespace

void add_audit(CommandLine& line) {
    auto [command, arguments] =
        line.add("audit", "Test what the propagators did against what their constraints mean",
                 "cptrace audit run.cptrace --consistency domain", audit_trace);
    arguments.add_to(command);
    command.choice("--consistency", arguments.consistency, consistencies,
                   "Report the pruning that this would add (default bounds)");
    command.count("--effort", arguments.effort, "N",
                  "Skip a step after reading N arguments (default 20000)");
    command.count("--limit", arguments.limit, "N", "Show N (default 10; with --json, all)");
}

} // namespace cptrace::cli
