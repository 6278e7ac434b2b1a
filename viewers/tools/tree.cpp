#include <cptrace/viewers/export/dot.hpp>
#include <cptrace/viewers/export/svg.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/tree_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

#include <fmt/format.h>

namespace cptrace::tools {
namespace {

Span span_asked(const Call& call, const TreeIndex& tree) {
    const std::optional<std::uint64_t> node = call.arguments.count("node");
    if (!node) {
        return tree.all();
    }
    const Position top = tree.nodes().find(NodeId{*node});
    if (top == Position::none) {
        throw Error(fmt::format("{} has no node {}", call.session.name(), *node));
    }
    return tree.subtree(top);
}

json::TreeRequest part_asked(const Call& call, const TreeIndex& tree) {
    constexpr std::uint64_t repeats_shown = 8;
    const std::optional<std::uint64_t> limit = call.arguments.count("limit");
    json::TreeRequest request{span_asked(call, tree), limit.value_or(UINT64_MAX),
                              call.arguments.count("depth").value_or(UINT64_MAX)};
    if (call.arguments.flag("repeats")) {
        const RepeatOptions options = call.reply.is_json()
                                          ? RepeatOptions{}
                                          : RepeatOptions{.groups = limit.value_or(repeats_shown)};
        for (const Likeness likeness : {Likeness::labels, Likeness::shape}) {
            request.repeats.push_back(find_repeats(tree, request.span, likeness, options));
        }
    }
    return request;
}

void draw_tree(const Call& call, NamedTree named, const json::TreeRequest& request) {
    constexpr std::uint64_t text_entries = 30;
    constexpr std::uint64_t picture_entries = 100;
    const auto& [session, arguments, reply, toolbox, other] = call;
    const bool is_text = reply.format() == "text";
    const std::vector<OutlineEntry> entries =
        outline(named.tree, request.span,
                {arguments.count("limit").value_or(is_text ? text_entries : picture_entries),
                 request.levels});
    if (!is_text) {
        reply.write(
            (reply.format() == "dot" ? exports::tree_dot : exports::tree_svg)(named, entries));
        return;
    }
    reply.write(terminal::render_outcome(session.info(), reply.style()));
    for (const Repeats& repeats : request.repeats) {
        reply.write("\n" + terminal::render_repeats(named, request.span, repeats, reply.style()));
    }
    if (request.repeats.empty() && !entries.empty()) {
        reply.write(
            "\n" + terminal::render_outline(named, entries, reply.style()) +
            terminal::render_tree_summary(named, session.info(), request.span, reply.style()));
    }
}

void run_tree(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    if (arguments.flag("repeats") && reply.format() != "text" && !reply.is_json()) {
        throw Error("--repeats is a list, so it does not go with the format " + reply.format());
    }
    TreeBuilder builder(session.source());
    session.read(builder);
    const TreeIndex tree = builder.take();
    const NamedTree named{tree, session.catalog()};
    if (reply.is_json()) {
        json::write_tree(reply.object(), named, session.header(), part_asked(call, tree));
    } else {
        draw_tree(call, named, part_asked(call, tree));
    }
}

} // namespace

Tool tree_tool() {
    return {
        .name = "tree",
        .group = Group::speed,
        .title = "Show the search tree, and where its effort went",
        .parameters = {Parameter::count("node", "N", "Only the subtree of this node"),
                       Parameter::count("depth", "N", "Show at most N levels below the top"),
                       Parameter::count(
                           "limit", "N",
                           "Show about N nodes (default 30; in a picture 100; with --json, all)"),
                       Parameter::flag("repeats",
                                       "List the subtrees that were searched more than once")},
        .run = run_tree,
        .result = Tool::Result::own,
        .example = "run.cptrace -o tree.svg",
        .pictures = {"dot", "svg"},
        .reads_once = true};
}

} // namespace cptrace::tools
