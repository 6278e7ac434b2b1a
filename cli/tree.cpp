#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/picture_arguments.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/export/dot.hpp>
#include <cptrace/viewers/export/svg.hpp>
#include <cptrace/viewers/json/tree_json.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/tree_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t text_entries = 30;
constexpr std::uint64_t picture_entries = 100;
constexpr std::uint64_t repeats_shown = 8;

struct TreeArguments : PictureArguments {
    std::optional<std::uint64_t> node;
    std::optional<std::uint64_t> depth;
    std::optional<std::uint64_t> limit;
    bool repeats = false;
};

Span chosen_span(const TreeArguments& arguments, const TreeIndex& tree, const Source& source) {
    if (!arguments.node) {
        return tree.all();
    }
    const Position top = tree.nodes().find(NodeId{*arguments.node});
    if (top == Position::none) {
        throw Error(fmt::format("{} has no node {}", source.name(), *arguments.node));
    }
    return tree.subtree(top);
}

void write_result(const TreeArguments& arguments, NamedTree named, const TraceInfo& info, Span span,
                  ResultOutput& output) {
    const std::string& format = output.format();
    json::TreeRequest request{span, arguments.limit.value_or(UINT64_MAX),
                              arguments.depth.value_or(UINT64_MAX)};
    for (const Likeness likeness : {Likeness::labels, Likeness::shape}) {
        const RepeatOptions options{.groups = arguments.limit.value_or(repeats_shown)};
        if (arguments.repeats) {
            request.repeats.push_back(find_repeats(named.tree, span, likeness,
                                                   format == "json" ? RepeatOptions{} : options));
        }
    }
    if (format == "json") {
        json::write_tree(named, info, request,
                         [&](const std::string& text) { output.write(text); });
        return output.write("\n");
    }
    const std::vector<OutlineEntry> entries =
        outline(named.tree, span,
                {arguments.limit.value_or(format == "text" ? text_entries : picture_entries),
                 request.levels});
    if (format != "text") {
        return output.write(
            (format == "dot" ? exports::tree_dot : exports::tree_svg)(named, entries));
    }
    const terminal::Style style = output.style();
    output.write(terminal::render_outcome(info, style));
    for (const Repeats& repeats : request.repeats) {
        output.write("\n" + terminal::render_repeats(named, span, repeats, style));
    }
    if (!arguments.repeats && !entries.empty()) {
        output.write("\n" + terminal::render_outline(named, entries, style) +
                     terminal::render_tree_summary(named, info, span, style));
    }
}

Exit tree(const TreeArguments& arguments, Console& console) {
    ResultOutput output(arguments, console);
    if (arguments.repeats && output.format() != "text" && output.format() != "json") {
        throw Error("--repeats is a list, so it does not go with the format " + output.format());
    }
    const auto source = open_trace(arguments.trace);
    TreeBuilder builder(*source);
    const TraceInfo info = read_through(*source, builder, console);
    const TreeIndex tree = builder.take();
    write_result(arguments, {tree, source->catalog()}, info, chosen_span(arguments, tree, *source),
                 output);
    output.commit();
    return report_damage(*source, console);
}

} // namespace

void add_tree(CommandLine& line) {
    auto [command, arguments] = line.add("tree", "Show the search tree, and where its effort went",
                                         "cptrace tree run.cptrace -o tree.svg", tree);
    arguments.add_to(command, {"dot", "svg"});
    command.count("--node", arguments.node, "N", "Only the subtree of this node");
    command.count("--depth", arguments.depth, "N", "Show at most N levels below the top");
    command.count("--limit", arguments.limit, "N",
                  "Show about N nodes (default 30; in a picture 100; with --json, all)");
    command.flag("--repeats", arguments.repeats,
                 "List the subtrees that were searched more than once");
}

} // namespace cptrace::cli
