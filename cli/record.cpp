#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/recording.hpp>
#include <cptrace/viewers/json/json.hpp>

namespace cptrace::cli {
namespace {

Exit record(const SolveArguments& arguments, Console& console) {
    if (arguments.trace.empty() && arguments.connect.empty()) {
        throw Error("--output is required, unless there is --connect");
    }
    Recording recording(arguments, console);
    const TraceInfo info = recording.record(recording.load(), arguments.trace);
    if (arguments.json) {
        console.print(json::render_info(info) + "\n");
    }
    return Exit::done;
}

} // namespace

void add_record(CommandLine& line) {
    auto [command, arguments] =
        line.add("record", "Solve a model and write its trace",
                 "cptrace record model.mzn data.dzn -o run.cptrace --time-limit 10000", record);
    command.text("-o,--output", arguments.trace, "FILE",
                 "The trace: .cptrace, .sqlite, .jsonl, or - for a pipe");
    arguments.add_connect_to(command);
    arguments.add_model_to(command);
    arguments.add_solver_to(command);
    arguments.add_search_to(command);
}

} // namespace cptrace::cli
