#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct Arguments : TraceArguments {
    std::optional<std::uint64_t> from;
    std::optional<std::uint64_t> to;
    std::optional<std::uint64_t> node;
    std::optional<std::uint64_t> line;
    std::optional<std::uint64_t> limit;
    std::vector<std::string> ports;
    std::string variable;
    std::string constraint;
};

EventFilter make_filter(const Arguments& arguments, Console& console) {
    EventFilter filter{arguments.from.value_or(0), arguments.to.value_or(UINT64_MAX)};
    filter.ports = arguments.ports.empty() ? PortSet::all() : PortSet{};
    for (const std::string& port : arguments.ports) {
        filter.ports.insert(port_named(port).value_or(Port{}));
    }
    filter.variable = arguments.variable;
    filter.constraint = arguments.constraint;
    filter.line = std::min<std::uint64_t>(arguments.line.value_or(0), UINT32_MAX);
    filter.limit = arguments.limit.value_or(UINT64_MAX);
    if (arguments.node) {
        NodeFinder finder(NodeId{*arguments.node});
        read_through(*open_trace(arguments.trace), finder, console);
        if (!finder.last()) {
            throw Error(fmt::format("{} has no node {}", arguments.trace, *arguments.node));
        }
        filter.first = std::max(filter.first, finder.first());
        filter.last = std::min(filter.last, finder.last().value_or(0));
    }
    return filter;
}

Exit dump(const Arguments& arguments, Console& console) {
    const EventFilter filter = make_filter(arguments, console);
    const auto source = open_trace(arguments.trace);
    const terminal::Style& style = console.style();
    bool any = false;
    EventLister lister(*source, filter, [&](const ListedEvent& event) {
        if (arguments.json) {
            console.print(any ? ",\n" : "{\"events\":[\n");
            console.print(json::render_event(source->catalog(), event));
        } else {
            console.print(any ? "" : terminal::render_event_heading(style));
            console.print(terminal::render_event(source->catalog(), event, style));
        }
        any = true;
        if (console.output_error() != 0) {
            throw Error("stopped, since the events cannot be written");
        }
    });
    analyze(*source, lister);
    lister.require_filter_known();
    if (arguments.json) {
        console.print(any ? "\n]}\n" : "{\"events\":[]}\n");
    }
    return report_damage(*source, console);
}

} // namespace

void add_dump(CommandLine& line) {
    auto [command, arguments] = line.add("dump", "List a trace's events",
                                         "cptrace dump run.cptrace --var 'q[3]' --limit 20", dump);
    std::vector<std::string> ports;
    for (const Port port : PortSet::all().members()) {
        ports.emplace_back(name(port));
    }
    arguments.add_to(command);
    command.count("--from", arguments.from, "EVENT", "Start at this event; the first is 0");
    command.count("--to", arguments.to, "EVENT", "End with this event");
    command.count("--node", arguments.node, "N", "Only the events that lead up to this node");
    command.choices("--port", arguments.ports, ports, "PORT", "Only these, such as reduce,failure");
    command.text("--var", arguments.variable, "NAME", "Only events on this variable or array");
    command.text("--constraint", arguments.constraint, "NAME",
                 "Only events of constraints with this label (c12), name or kind");
    command.count("--line", arguments.line, "N", "Only events of the constraints on this line");
    command.count("--limit", arguments.limit, "N", "List at most N events");
}

} // namespace cptrace::cli
