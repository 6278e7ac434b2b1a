#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/audit_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

constexpr std::array consistencies{"none", "bounds", "domain"};

void run_audit(const Call& call) {
    constexpr std::size_t findings_shown = 10;
    const auto& [session, arguments, reply, toolbox, other] = call;
    Audit audit(session.source(), session.arguments(),
                {arguments.choice<Consistency>("consistency").value_or(Consistency::bounds),
                 arguments.count("effort").value_or(AuditOptions().effort)});
    session.read(audit);
    const AuditResult result = audit.result();
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        reply.object().add(json::audit_of(result, session.catalog(), limit.value_or(SIZE_MAX)));
    } else {
        reply.write(terminal::render_audit(result, session.catalog(),
                                           limit.value_or(findings_shown), reply.style()));
    }
    reply.violation = !result.violations.empty();
}

} // namespace

Tool audit_tool() {
    return {
        .name = "audit",
        .group = Group::solvers,
        .title = "Test what the propagators did against what their constraints mean",
        .parameters = {Parameter::choice("consistency", consistencies,
                                         "Report the pruning that this would add (default bounds)"),
                       Parameter::count("effort", "N",
                                        "Skip a step after reading N arguments (default 20000)"),
                       Parameter::count("limit", "N", "Show N (default 10; with --json, all)")},
        .run = run_audit,
        .result = Tool::Result::own,
        .example = "run.cptrace --consistency domain",
        .listed = "violations",
        .reads_once = true};
}

} // namespace cptrace::tools
