#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/state_view.hpp>
#include <cptrace/viewers/tools/framework/moments.hpp>

namespace cptrace::tools {
namespace {

void run_state(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    const bool all = arguments.flag("all");
    const bool changed = arguments.flag("changed");
    DetailedPath& detail = path_asked(call);
    StateOptions options{variables_asked(session, arguments.text("var"))};
    options.most_history = all || reply.is_json() ? UINT64_MAX : options.most_history;
    State state = detail.marked(read_state(detail.reader(), detail.path(), options));
    if (!reply.is_json()) {
        reply.write(terminal::render_state(
            state, session.catalog(), {all, changed, !options.variables.empty()}, reply.style()));
        return;
    }
    if (changed) {
        std::erase_if(state.variables, [](const VariableAt& each) { return !each.before; });
        std::erase_if(state.constraints,
                      [](const ConstraintAt& each) { return each.before == each.status; });
    }
    json::write_state(reply.object(), state, session.catalog());
}

} // namespace

Tool state_tool() {
    return {.name = "state",
            .group = Group::reasons,
            .title = "Show the domains and the constraints at a node or an event",
            .parameters = moment_parameters(
                "Only this variable or array, with its history on the way there",
                {Parameter::flag("changed", "Only what changed since the parent"),
                 Parameter::flag(
                     "all", "Also introduced variables, each constraint, and the whole history")}),
            .run = run_state,
            .result = Tool::Result::own,
            .example = "run.cptrace --node 12 --var 'q[3]'"};
}

} // namespace cptrace::tools
