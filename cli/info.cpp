#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>

namespace cptrace::cli {
namespace {

struct InfoArguments : TraceArguments {
    bool flatzinc = false;
};

Exit info(const InfoArguments& arguments, Console& console) {
    const auto source = open_trace(arguments.trace);
    if (arguments.flatzinc && (arguments.json || source->header().flatzinc.empty())) {
        throw Error(arguments.json ? "--flatzinc and --json do not go together"
                                   : arguments.trace + " holds no FlatZinc");
    }
    const TraceInfo info = read_info(*source);
    if (arguments.flatzinc) {
        console.print(source->header().flatzinc);
    } else {
        console.print(arguments.json ? json::render_info(info) + "\n"
                                     : terminal::render_info(info, console.style()));
    }
    return report_damage(*source, console);
}

} // namespace

void add_info(CommandLine& line) {
    auto [command, arguments] =
        line.add("info", "Summarise a trace", "cptrace info run.cptrace", info);
    arguments.add_to(command);
    command.flag("--flatzinc", arguments.flatzinc, "Print the FlatZinc that was solved");
}

} // namespace cptrace::cli
