#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/workflows/replay/replay.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct ZoomArguments {
    std::string trace;
    bool json = false;
    std::optional<std::uint64_t> node;
    std::string output;
};

Exit zoom_in(const ZoomArguments& arguments, Console& console) {
    if (!arguments.node) {
        throw Error("--node is required. `cptrace tree` shows the nodes.");
    }
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    const Zoomed zoomed =
        zoom_into(arguments.trace, NodeId{*arguments.node}, arguments.output, &stop);
    report_written(zoomed, arguments.json, console);
    if (const Summary& summary = zoomed.info.summary; !arguments.json) {
        console.print(fmt::format("{} has node {} in full, with the path to it: {} and {}.\n",
                                  terminal::printable(arguments.output), *arguments.node,
                                  terminal::counted(summary.nodes, "node"),
                                  terminal::counted(summary.events(), "event", terminal::brief)));
    }
    return report_damage(arguments.trace, zoomed.damage, console);
}

} // namespace

void add_zoom(CommandLine& line) {
    auto [command, arguments] =
        line.add({"zoom", Group::reasons, "Replay one subtree of a trace, and record it in full",
                  "cptrace zoom run.cptrace --node 1200 -o part.cptrace"},
                 zoom_in);
    command.text("trace", arguments.trace, "FILE", "The trace, or - for standard input");
    command.flag("--json", arguments.json, "Print one JSON object");
    command.count("--node", arguments.node, "N", "The subtree's top, as tree numbers the nodes");
    command.text("-o,--output", arguments.output, "FILE", "The trace to write", true);
}

} // namespace cptrace::cli
