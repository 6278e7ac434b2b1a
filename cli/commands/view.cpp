#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/cli/support/viewer_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>

namespace cptrace::cli {
namespace {

struct ViewArguments : ViewerArguments {
    std::vector<std::string> traces;
    std::optional<std::uint64_t> time_limit;
    const tools::Toolbox* toolbox = nullptr;
};

Exit view(const ViewArguments& arguments, Console& console) {
    constexpr std::uint64_t longest_limit = 86'400'000;
    if (arguments.traces.size() > 2) {
        throw Error("view takes one trace, or two to compare");
    }
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    server::ApiOptions options;
    options.time_limit = std::chrono::milliseconds(
        std::min(arguments.time_limit.value_or(options.time_limit.count()), longest_limit));
    const auto viewer = arguments.serve(options, *arguments.toolbox, console);
    const SessionOptions opening = session_options(console);
    std::vector<std::shared_ptr<LoadedTrace>> traces;
    for (const std::string& path : arguments.traces) {
        viewer->add(traces.emplace_back(GrowingTrace::is_growing(path)
                                            ? follow(path, opening)
                                            : open_for_loading(TraceFile(path), opening, stop)));
    }
    console.print(viewer->address() + "\n");
    console.flush();
    console.message("The viewer is at that address. Ctrl-C stops it.");
    arguments.open(*viewer, console);
    wait_for(stop);
    Exit exit = Exit::done;
    for (const auto& trace : traces) {
        exit = std::max(exit, report_damage(trace->name(), trace->damage(), console));
    }
    return exit;
}

} // namespace

void add_view(CommandLine& line) {
    auto [command, arguments] =
        line.add({"view", Group::everyday, "Explore a run in the browser, or compare two",
                  "cptrace view run.cptrace"},
                 view);
    arguments.toolbox = &line.toolbox;
    command.texts("traces", arguments.traces, "FILE",
                  "One trace, or two. One that is growing is followed.");
    arguments.add_to(command, "--port");
    command.count("--time-limit", arguments.time_limit, "MS",
                  "The most time to spend reading the trace for one question (default 10000)");
}

} // namespace cptrace::cli
