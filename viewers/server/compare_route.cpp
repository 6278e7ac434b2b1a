// Two runs side by side, with their merged tree.
#include <cptrace/analyzers/diff/diff.hpp>
#include <cptrace/analyzers/diff/merged_tree.hpp>
#include <cptrace/viewers/json/tree_parts.hpp>
#include <cptrace/viewers/server/routes.hpp>

namespace cptrace::server {

Json compare(const Request& request) {
    constexpr std::size_t most_partings = 40;
    constexpr std::size_t most_open = 80;
    constexpr std::uint64_t most_lines = 300;
    constexpr std::array sides{"both", "a", "b"};
    if (request.runs.size() < 2) {
        throw Error("There is one run. To compare two, start with: cptrace view A B");
    }
    const std::array totals{request.runs[0].trace->totals(), request.runs[1].trace->totals()};
    const auto tree_of = [&](std::size_t side) {
        const LoadedTrace& trace = *request.runs[side].trace;
        const bool may_lack_it = !unreported(trace.header()).empty();
        return NamedTree{may_lack_it ? totals.at(side).any_tree() : totals.at(side).tree(),
                         trace.catalog()};
    };
    const std::array trees{tree_of(0), tree_of(1)};
    std::array<std::optional<Profile>, 2> profiles;
    for (std::size_t side = 0; side < 2; ++side) {
        if (request.runs[side].trace->has_profile()) {
            profiles.at(side) = totals.at(side).profiler().result();
        }
    }
    const std::array infos{request.runs[0].trace->info(), request.runs[1].trace->info()};
    const Diff diff = diff_runs(trees, profiles, infos, most_partings);
    Json result = json::diff_of(trees, diff, most_lines);
    result.update(json::compared_runs_of(infos, diff));
    Json& entries = result["merged"] = Json::array();
    if (diff.treeless[0] || diff.treeless[1]) {
        return result;
    }
    for (const MergedEntry& entry : merge_trees(trees[0].tree, diff.trees, most_open)) {
        const std::size_t side = entry.side == MergedEntry::Side::second ? 1 : 0;
        const TreeIndex& index = trees.at(side).tree;
        entries.push_back(entry_of(*request.runs[side].trace, index, entry.span,
                                   index.nodes().at(position_at(entry.span.first))));
        entries.back().update({{"side", sides.at(number(entry.side))},
                               {"depth", entry.level},
                               {"siblings", entry.siblings}});
    }
    return result;
}

} // namespace cptrace::server
