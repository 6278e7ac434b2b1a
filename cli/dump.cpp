#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct DumpArguments : TraceArguments {
    std::optional<std::uint64_t> from;
    std::optional<std::uint64_t> to;
    std::optional<std::uint64_t> node;
    std::optional<std::uint64_t> line;
    std::optional<std::uint64_t> limit;
    std::vector<std::string> ports;
    std::string variable;
    std::string constraint;
};

EventFilter make_filter(const DumpArguments& arguments) {
    EventFilter filter{arguments.from.value_or(0), arguments.to.value_or(UINT64_MAX)};
    filter.ports = arguments.ports.empty() ? PortSet::all() : PortSet{};
    for (const std::string& port : arguments.ports) {
        filter.ports.insert(port_named(port).value_or(Port{}));
    }
    filter.variable = arguments.variable;
    filter.constraint = arguments.constraint;
    filter.line = std::min<std::uint64_t>(arguments.line.value_or(0), UINT32_MAX);
    filter.limit = arguments.limit.value_or(UINT64_MAX);
    return filter;
}

/// Narrows the filter to the events of a node, and opens the trace afresh.
std::unique_ptr<Source> open_for_node(const TraceFile& trace, NodeId node, EventFilter& filter,
                                      Console& console) {
    const auto source = trace.open();
    NodeFinder finder(*source, node);
    read_through(*source, finder, console);
    const std::optional<NumberRange> events = finder.events();
    if (!events) {
        (void)report_damage(*source, console);
        throw Error(fmt::format("{} has no node {}", source->name(), number(node)));
    }
    filter.first = std::max(filter.first, events->first);
    filter.last = std::min(filter.last, events->last);
    return trace.open();
}

Exit dump(const DumpArguments& arguments, Console& console) {
    EventFilter filter = make_filter(arguments);
    const auto source = arguments.node ? open_for_node(TraceFile(arguments.trace),
                                                       NodeId{*arguments.node}, filter, console)
                                       : open_trace(arguments.trace);
    const terminal::Style& style = console.style();
    bool any = false;
    EventLister lister(*source, filter, [&](const ListedEvent& event) {
        if (arguments.json) {
            console.print(any ? ",\n" : "{\"events\":[\n");
            print_or_stop(console, json::render_event(source->catalog(), event));
        } else {
            console.print(any ? "" : terminal::render_event_heading(style));
            print_or_stop(console, terminal::render_event(source->catalog(), event, style));
        }
        any = true;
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
