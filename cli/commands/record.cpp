#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/console_recording.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/cli/support/script_run.hpp>

namespace cptrace::cli {
namespace {

Exit record(const SolveArguments& arguments, Console& console) {
    if (arguments.trace.empty() && arguments.connect.empty()) {
        throw Error("--output is required, unless there is --connect");
    }
    if (arguments.leaves_solving_to_script()) {
        const ScriptRun run = run_script_as_asked(arguments, console);
        report_written(run.written, arguments.json, console);
        return exit_after(run, Exit::done, console);
    }
    ConsoleRecording recording(arguments, console);
    report_written(recording.record(recording.load(), arguments.trace), arguments.json, console);
    return Exit::done;
}

} // namespace

void add_record(CommandLine& line) {
    auto [command, arguments] =
        line.add({"record", Group::traces, "Solve a model and write its trace",
                  "cptrace record model.mzn data.dzn -o run.cptrace --time-limit 10000"},
                 record);
    command.text("-o,--output", arguments.trace, "FILE",
                 "The trace: .cptrace, .sqlite, .jsonl, or - for a pipe");
    arguments.add_connect_to(command);
    arguments.add_model_to(command);
    arguments.add_solver_to(command);
    arguments.add_settings_to(command);
    arguments.add_compiling_to(command);
    arguments.add_search_to(command);
    arguments.add_solution_file_to(command);
    arguments.add_script_to(command, line);
}

} // namespace cptrace::cli
