#include <cptrace/analyzers/network/network_reader.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/picture_arguments.hpp>
#include <cptrace/cli/slice_arguments.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/viewers/export/dot.hpp>
#include <cptrace/viewers/json/network_json.hpp>
#include <cptrace/viewers/terminal/network_view.hpp>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t text_nodes = 12;
constexpr std::uint64_t picture_nodes = 60;

struct NetworkArguments : PictureArguments {
    SliceArguments part;
    std::string by = "line";
    std::string count;
    bool graph = false;
    std::optional<std::uint64_t> limit;
};

Link link_of(const NetworkArguments& arguments, const Header& header) {
    if (arguments.graph && !arguments.count.empty()) {
        throw Error("--graph counts reductions, so it does not go with --count");
    }
    return arguments.graph           ? Link::scopes
           : arguments.count.empty() ? best_link(header)
                                     : chosen<Link>(link_names, arguments.count);
}

Exit network(const NetworkArguments& arguments, Console& console) {
    const Slice slice = arguments.part.slice();
    ResultOutput output(arguments, console);
    const TraceFile trace(arguments.trace);
    const auto source = trace.open();
    const Catalog& catalog = source->catalog();
    const auto known = flatzinc::stored_arguments(source->header(), catalog);
    NetworkReader reader(trace, *source, slice, chosen<Grain>(grain_names, arguments.by),
                         link_of(arguments, source->header()), known.get());
    read_through(*source, reader.sliced(), console);
    reader.sliced().require_events();
    const Network network = reader.result();
    if (output.format() == "json") {
        output.write(
            json::render_network(heaviest_part(network, arguments.limit.value_or(UINT64_MAX)),
                                 catalog, slice, source->damage().empty()) +
            "\n");
    } else if (output.format() == "dot") {
        output.write(exports::network_dot(
            heaviest_part(network, arguments.limit.value_or(picture_nodes)), catalog));
    } else {
        output.write(slice_heading(slice, reader.sliced().counts()) +
                     terminal::render_network(
                         network, catalog, arguments.limit.value_or(text_nodes), output.style()));
    }
    output.commit();
    return report_damage(*source, console);
}

} // namespace

void add_network(CommandLine& line) {
    auto [command, arguments] = line.add("network", "Show which constraints drive which",
                                         "cptrace network run.cptrace --solutions 1..2", network);
    arguments.add_to(command, {"dot"});
    command.choice("--by", arguments.by, {grain_names.begin(), grain_names.end()},
                   "What a row is (default: line)");
    command.choice("--count", arguments.count, {link_names.begin(), link_names.begin() + 2},
                   "What a cell counts (default: wakeups, if the trace has them)");
    command.flag("--graph", arguments.graph, "Show the graph of constraints and variables");
    command.count("--limit", arguments.limit, "N",
                  "Show the N busiest (default 12; in a picture 60; with --json, all)");
    arguments.part.add_to(command);
}

} // namespace cptrace::cli
