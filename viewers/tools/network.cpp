#include <cptrace/analyzers/network/network_reader.hpp>
#include <cptrace/viewers/export/dot.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/network_view.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

Link link_in(const Arguments& arguments, const Header& header) {
    const std::optional<Link> counted = arguments.choice<Link>("count");
    if (arguments.flag("graph") && counted) {
        throw Error("--graph counts reductions, so it does not go with --count");
    }
    return arguments.flag("graph") ? Link::scopes : counted.value_or(best_link(header));
}

void run_network(const Call& call) {
    constexpr std::uint64_t text_nodes = 12;
    constexpr std::uint64_t picture_nodes = 60;
    const auto& [session, arguments, reply, toolbox, other] = call;
    const Slice slice = slice_in(arguments);
    NetworkReader reader(session.file(), session.source(), slice,
                         arguments.choice<Grain>("by").value_or(Grain::line),
                         link_in(arguments, session.header()), session.arguments());
    session.read(reader.sliced());
    reader.sliced().require_events();
    const Network network = reader.result();
    const Catalog& catalog = session.catalog();
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        json::write_network(reply.object(), heaviest_part(network, limit.value_or(UINT64_MAX)),
                            catalog);
    } else if (reply.format() == "dot") {
        reply.write(
            exports::network_dot(heaviest_part(network, limit.value_or(picture_nodes)), catalog));
    } else {
        reply.write(
            terminal::slice_heading(slice, reader.sliced().counts()) +
            terminal::render_network(network, catalog, limit.value_or(text_nodes), reply.style()));
    }
}

} // namespace

Tool network_tool() {
    return {
        .name = "network",
        .group = Group::speed,
        .title = "Show which constraints drive which",
        .parameters = {Parameter::choice("by", grain_names, "What a row is (default: line)"),
                       Parameter::choice(
                           "count", std::span(link_names).first(2),
                           "What a cell counts (default: wakeups, if the trace has them)"),
                       Parameter::flag("graph", "Show the graph of constraints and variables"),
                       Parameter::count(
                           "limit", "N",
                           "Show the N busiest (default 12; in a picture 60; with --json, all)")},
        .run = run_network,
        .result = Tool::Result::own,
        .example = "run.cptrace --solutions 1..2",
        .pictures = {"dot"},
        .takes_slice = true};
}

} // namespace cptrace::tools
