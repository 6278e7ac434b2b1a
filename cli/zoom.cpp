#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/copying.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/replaying.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/json/json.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct ZoomArguments : TraceArguments {
    std::optional<std::uint64_t> node;
    std::string output;
};

Exit zoom_in(const ZoomArguments& arguments, Console& console) {
    if (!arguments.node) {
        throw Error("--node is required. `cptrace tree` shows the nodes.");
    }
    if (is_stream(arguments.output)) {
        throw Error("a replay may turn out wrong at its end, so give it a file");
    }
    CopyArguments{arguments.trace, arguments.output}.require_apart();
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    std::string damage;
    const TraceFile trace = TraceFile(arguments.trace).indexed(damage);
    const auto sink = create_trace(arguments.output, {.live = false});
    const Summary summary = zoom(trace, NodeId{*arguments.node}, replayer_maker(&stop), *sink);
    report_omissions(*sink, arguments.output, console);
    if (arguments.json) {
        console.print(json::render_info(make_info(
                          arguments.output, open_trace(arguments.output)->header(), summary)) +
                      "\n");
    } else {
        console.print(fmt::format("{} has node {} in full, with the path to it: {} and {}.\n",
                                  terminal::printable(arguments.output), *arguments.node,
                                  terminal::counted(summary.nodes, "node"),
                                  terminal::counted(summary.events(), "event", terminal::brief)));
    }
    return report_damage(arguments.trace, damage, console);
}

} // namespace

void add_zoom(CommandLine& line) {
    auto [command, arguments] =
        line.add("zoom", "Replay one subtree of a trace, and record it in full",
                 "cptrace zoom run.cptrace --node 1200 -o part.cptrace", zoom_in);
    arguments.add_to(command);
    command.count("--node", arguments.node, "N", "The subtree's top, as tree numbers the nodes");
    command.text("-o,--output", arguments.output, "FILE", "The trace to write", true);
}

} // namespace cptrace::cli
