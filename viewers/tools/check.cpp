#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/check_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

void run_check(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    Check check(session.source(), {arguments.choice<SolverProfile>("profile"),
                                   arguments.count("limit").value_or(CheckOptions().limit)});
    session.read(check);
    if (reply.is_json()) {
        reply.object().add(json::check_of(check.result()));
    } else {
        reply.write(terminal::render_check(check.result(), reply.style()));
    }
    reply.violation = check.result().violation_count > 0;
}

} // namespace

Tool check_tool() {
    return {
        .name = "check",
        .group = Group::solvers,
        .title = "Test a trace against the rules of the schema",
        .parameters = {Parameter::choice(
                           "profile", solver_profile_names(),
                           "The family of rules (default: the one that the trace names)"),
                       Parameter::count("limit", "N", "List the first N violations (default 100)")},
        .run = run_check,
        .result = Tool::Result::own,
        .example = "run.cptrace --profile generic",
        .listed = "violations",
        .reads_once = true};
}

} // namespace cptrace::tools
