#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

#include <fmt/format.h>

namespace cptrace::tools {
namespace {

EventFilter filter_in(const Arguments& arguments) {
    EventFilter filter{arguments.count("from").value_or(0),
                       arguments.count("to").value_or(UINT64_MAX)};
    const std::vector<std::string> ports = arguments.list("port");
    filter.ports = ports.empty() ? PortSet::all() : PortSet{};
    for (const std::string& port : ports) {
        filter.ports.insert(port_named(port).value());
    }
    filter.variable = arguments.text("var");
    filter.constraint = arguments.text("constraint");
    filter.line = std::min<std::uint64_t>(arguments.count("line").value_or(0), UINT32_MAX);
    filter.limit = arguments.count("limit").value_or(UINT64_MAX);
    return filter;
}

void narrow_to_node(EventFilter& filter, NodeId node, Session& session) {
    // This takes a pass of its own, so a pipe must be copied.
    (void)session.file();
    NodeFinder finder(session.source(), node);
    session.read(finder);
    const std::optional<NumberRange> events = finder.events();
    if (!events) {
        const std::string damage = session.damage();
        throw Error(fmt::format("{} has no node {}{}", session.name(), number(node),
                                damage.empty() ? "" : " in its whole part: " + damage));
    }
    filter.first = std::max(filter.first, events->first);
    filter.last = std::min(filter.last, events->last);
}

void run_dump(const Call& call) {
    Session& session = call.session;
    Reply& reply = call.reply;
    EventFilter filter = filter_in(call.arguments);
    if (const std::optional<std::uint64_t> node = call.arguments.count("node")) {
        narrow_to_node(filter, NodeId{*node}, session);
    }
    if (reply.is_json()) {
        reply.object().begin_list("events", json::ObjectWriter::Layout::item_per_line);
    }
    Source& source = session.source();
    std::string heading = terminal::render_event_heading(reply.style());
    EventLister lister(source, filter, [&](const ListedEvent& event) {
        if (reply.is_json()) {
            reply.object().add_item_text(json::render_event(source.catalog(), event));
        } else {
            reply.write(std::exchange(heading, "") +
                        terminal::render_event(source.catalog(), event, reply.style()));
        }
    });
    session.read(lister);
    lister.require_filter_known();
}

} // namespace

Tool dump_tool() {
    return {
        .name = "dump",
        .title = "List a trace's events",
        .parameters = {Parameter::count("from", "EVENT", "Start at this event; the first is 0"),
                       Parameter::count("to", "EVENT", "End with this event"),
                       Parameter::count("node", "N", "Only the events that lead up to this node"),
                       {"port", Parameter::Type::choices, "PORT",
                        "Only these, such as reduce,failure", port_names()},
                       Parameter::text("var", "NAME", "Only events on this variable or array"),
                       Parameter::text(
                           "constraint", "NAME",
                           "Only events of constraints with this label (c12), name or kind"),
                       Parameter::count("line", "N", "Only events of the constraints on this line"),
                       Parameter::count("limit", "N", "List at most N events")},
        .run = run_dump,
        .result = Tool::Result::own,
        .example = "run.cptrace --var 'q[3]' --limit 20",
        .reads_once = true};
}

} // namespace cptrace::tools
