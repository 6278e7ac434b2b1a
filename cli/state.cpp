#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/moment_arguments.hpp>
#include <cptrace/viewers/json/path_json.hpp>
#include <cptrace/viewers/terminal/state_view.hpp>

namespace cptrace::cli {
namespace {

struct StateArguments : MomentArguments {
    bool all = false;
    bool changed = false;
};

Exit state(const StateArguments& arguments, Console& console) {
    const Moment moment = arguments.moment();
    PathReader reader{TraceFile(arguments.trace)};
    const Source& source = reader.source();
    DetailedPath detail(reader, moment, replayer_maker());
    note_replay(detail, console);
    StateOptions options{variables_asked(source, arguments.variable)};
    options.most_history = arguments.all || arguments.json ? UINT64_MAX : options.most_history;
    State state = detail.marked(read_state(detail.reader(), detail.path(), options));
    if (arguments.json && arguments.changed) {
        std::erase_if(state.variables, [](const VariableAt& each) { return !each.before; });
        std::erase_if(state.constraints,
                      [](const ConstraintAt& each) { return each.before == each.status; });
    }
    console.print(
        arguments.json
            ? json::render_state(state, source.catalog(), source.damage().empty()) + "\n"
            : terminal::render_state(state, source.catalog(),
                                     {arguments.all, arguments.changed, !options.variables.empty()},
                                     console.style()));
    return report_damage(source, console);
}

} // namespace

void add_state(CommandLine& line) {
    auto [command, arguments] =
        line.add("state", "Show the domains and the constraints at a node or an event",
                 "cptrace state run.cptrace --node 12 --var 'q[3]'", state);
    arguments.add_to(command, "Only this variable or array, with its history on the way there");
    command.flag("--changed", arguments.changed, "Only what changed since the parent");
    command.flag("--all", arguments.all,
                 "Also introduced variables, each constraint, and the whole history");
}

} // namespace cptrace::cli
