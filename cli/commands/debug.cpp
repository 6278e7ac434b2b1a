#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/console_recording.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/viewers/debugger/debugger.hpp>

#include <future>

namespace cptrace::cli {
namespace {

Exit debug(const SolveArguments& arguments, Console& console) {
    const TemporaryFolder folder;
    const std::string trace =
        arguments.trace.empty() ? (folder.path() / "run.cptrace").string() : arguments.trace;
    require_followable(trace);
    ConsoleRecording recording(arguments, console);
    recording.keeps_unfinished = !arguments.trace.empty();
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
        terminal::Debugger(trace, *steering.control, session_options(console), console).converse();
    }
    recording.stop() = true;
    (void)solving.get();
    return Exit::done;
}

} // namespace

void add_debug(CommandLine& line) {
    auto [command, arguments] =
        line.add({"debug", Group::reasons, "Step through a search at a prompt, with breakpoints",
                  "cptrace debug model.mzn data.dzn"},
                 debug);
    command.text("-o,--output", arguments.trace, "FILE", "Keep the trace, as this .cptrace file");
    arguments.add_files_to(command);
    arguments.add_solver_to(command);
    arguments.add_settings_to(command);
    arguments.add_cache_to(command);
    arguments.add_search_to(command);
}

} // namespace cptrace::cli
