#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/viewer.hpp>
#include <cptrace/cli/viewing.hpp>

namespace cptrace::cli {
namespace {

struct ViewArguments : ViewerArguments {
    std::vector<std::string> traces;
    std::optional<std::uint64_t> time_limit;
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
    Viewer viewer(arguments, options, console);
    std::vector<std::shared_ptr<server::LoadedTrace>> traces;
    for (const std::string& path : arguments.traces) {
        viewer.add(traces.emplace_back(
            GrowingTrace::is_growing(path) ? follow(path) : open_for_viewing(path, stop, console)));
    }
    console.print(viewer.address() + "\n");
    console.flush();
    console.message("The viewer is at that address. Ctrl-C stops it.");
    viewer.open();
    Viewer::wait_for(stop);
    Exit exit = Exit::done;
    for (const auto& trace : traces) {
        exit = std::max(exit, report_damage(trace->name(), trace->damage(), console));
    }
    return exit;
}

} // namespace

void add_view(CommandLine& line) {
    auto [command, arguments] = line.add("view", "Explore a run in the browser, or compare two",
                                         "cptrace view run.cptrace", view);
    command.texts("traces", arguments.traces, "FILE",
                  "One trace, or two. One that is growing is followed.");
    arguments.add_to(command, "--port");
    command.count("--time-limit", arguments.time_limit, "MS",
                  "The most time to spend reading the trace for one question (default 10000)");
}

} // namespace cptrace::cli
