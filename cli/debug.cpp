#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/debugger.hpp>
#include <cptrace/cli/recording.hpp>
#include <cptrace/tracer/temporary_folder.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <unistd.h>

#include <future>
#include <iostream>

namespace cptrace::cli {
namespace {

void converse(Debugger& debugger, Console& console) {
    const bool prompts = ::isatty(STDIN_FILENO) != 0;
    console.print(prompts
                      ? "The solver waits before its first constraint. `help` lists the commands.\n"
                      : "");
    for (std::string line;;) {
        console.print(prompts ? "(cptrace) " : "");
        console.flush();
        try {
            if (!std::getline(std::cin, line) ||
                !debugger.obey(decode_text(line, "standard input"))) {
                return;
            }
        } catch (const Error& error) {
            console.print(terminal::printable(error.what(), true) + "\n");
        }
    }
}

Exit debug(const SolveArguments& arguments, Console& console) {
    const TemporaryFolder folder;
    const std::string trace =
        arguments.trace.empty() ? (folder.path() / "run.cptrace").string() : arguments.trace;
    require_followable(trace);
    Recording recording(arguments, console);
    const flatzinc::Instance instance = recording.load();
    recording.leave_interrupts();
    Steering steering(recording.stop());
    steering.control->step("start");
    auto solving = std::async(std::launch::async, [&] {
        const std::unique_ptr<SolverControl, void (*)(SolverControl*)> ending(
            steering.control.get(), [](SolverControl* ended) { ended->end(); });
        return recording.record(instance, trace, &steering);
    });
    // Whatever ends the conversation must end the search, or the wait for it would not.
    const std::unique_ptr<std::atomic<bool>, void (*)(std::atomic<bool>*)> stopping(
        &recording.stop(), [](std::atomic<bool>* stop) { *stop = true; });
    while (!steering.control->stops_within(std::chrono::seconds(1))) {
    }
    if (!steering.control->status().ended) {
        Debugger debugger(trace, *steering.control, console);
        converse(debugger, console);
    }
    recording.stop() = true;
    (void)solving.get();
    return Exit::done;
}

} // namespace

void add_debug(CommandLine& line) {
    auto [command, arguments] =
        line.add("debug", "Step through a search at a prompt, with breakpoints",
                 "cptrace debug model.mzn data.dzn", debug);
    command.text("-o,--output", arguments.trace, "FILE", "Keep the trace, as this .cptrace file");
    arguments.add_files_to(command);
    arguments.add_solver_to(command);
    arguments.add_search_to(command);
}

} // namespace cptrace::cli
