#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/cli/support/viewer_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/socket/listener.hpp>
#include <cptrace/tracer/socket/protocol.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct ListenArguments {
    std::string output;
    std::string host = "127.0.0.1";
    std::optional<std::uint64_t> port;
    std::string paths;
    bool once = false;
    bool view = false;
    bool paused = false;
    ViewerArguments viewer;
    std::vector<std::string> ports;
    std::vector<std::string> constraints;
    std::vector<std::string> variables;
    std::string depths;
    const tools::Toolbox* toolbox = nullptr;

    [[nodiscard]] socket::ReceiverOptions options() const {
        if (is_stream(output)) {
            throw Error("-o: listen saves files, and cannot write to a pipe");
        }
        if (paused && !view) {
            throw Error("--paused needs --view, from which to go on");
        }
        // A name or a folder that will not do is found now, and not when a solver comes.
        (void)create_trace(output);
        std::error_code unknown;
        (void)Replacement(std::filesystem::is_regular_file(output, unknown)
                              ? free_name(output).string()
                              : output);
        const NumberRange range = tools::read_range("--only-depth", depths);
        SourceFilter filter{ports.empty() ? PortSet::all() : PortSet{}, constraints, variables,
                            range.first, range.last};
        for (const std::string& each : ports) {
            filter.ports.insert(port_named(each).value());
        }
        return {output, filter, paused,
                paths.empty() ? cpprofiler::Names() : cpprofiler::Names(paths)};
    }
};

/// A viewer keeps what it has read of each run, so it takes only so many.
constexpr std::uint64_t most_runs_viewed = 200;

Exit listen(const ListenArguments& arguments, Console& console) {
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    socket::ReceiverOptions options = arguments.options();
    const auto viewer =
        arguments.view ? arguments.viewer.serve({.listening = true}, *arguments.toolbox, console)
                       : nullptr;
    std::atomic<std::uint64_t> begun = 0;
    std::atomic<Exit> outcome = Exit::done;
    const auto warn = [&](const std::string& text) {
        console.message("cptrace: warning: " + terminal::printable(text));
    };
    options.on_fault = warn;
    options.on_begin = [&](const socket::ReceivedRun& run) {
        console.message("Receiving " + run.path.string());
        if (viewer && ++begun <= most_runs_viewed) {
            viewer->add(follow(run.growing, session_options(console), run.owner), run.control,
                        true);
        } else if (run.control) {
            run.control->resume();
        }
        if (!run.control && !options.filter.lines().empty()) {
            warn(run.path.string() + ": its solver takes no commands, so it sends all its events");
        }
    };
    options.on_end = [&](const socket::ReceivedRun& run, const std::string& damage) {
        console.message("Saved " + run.path.string());
        if (!damage.empty()) {
            warn(fmt::format("{}: {}. It has the part before that.", run.path.string(), damage));
        }
        if (arguments.once && !stop.exchange(true) && !damage.empty()) {
            outcome = Exit::damaged;
        }
    };
    socket::Receiver receiver(options);
    const socket::Listener listener(
        arguments.host, checked_port(arguments.port.value_or(socket::default_port)), receiver);
    if (viewer) {
        console.message("The viewer is at " + viewer->address());
        arguments.viewer.open(*viewer, console);
    }
    console.message("Listening on " + listener.address());
    wait_for(stop);
    return outcome;
}

} // namespace

void add_listen(CommandLine& line) {
    auto [command, arguments] =
        line.add({"listen", Group::traces, "Receive the traces of running solvers",
                  "cptrace listen -o run.cptrace --view"},
                 listen);
    arguments.toolbox = &line.toolbox;
    command.text("-o,--output", arguments.output, "FILE",
                 "The trace. If the name is taken, a number is added.", true);
    command.count("--port", arguments.port, "N",
                  "The port for solvers (default 6565; 0 is any free one)");
    command.text("--bind", arguments.host, "ADDRESS",
                 "The address to listen on (default 127.0.0.1)");
    command.flag("--once", arguments.once, "End when the first run has");
    command.text("--paths", arguments.paths, "FILE",
                 "MiniZinc's paths file, for the names in CP-Profiler's labels");
    command.flag("--view", arguments.view, "Show the runs in the viewer as they grow");
    command.flag("--paused", arguments.paused, "Have each solver wait after its declarations");
    arguments.viewer.add_to(command, "--view-port");
    command.choices("--only-ports", arguments.ports, tools::port_names(), "PORTS",
                    "Ask only for these ports, beside the tree");
    command.texts("--only-constraint", arguments.constraints, "WHICH",
                  "Ask only for the constraints of this name, kind or line");
    command.texts("--only-var", arguments.variables, "NAME", "Ask only for this variable or array");
    command.text("--only-depth", arguments.depths, "A..B",
                 "Ask only for the propagation at these depths");
}

} // namespace cptrace::cli
