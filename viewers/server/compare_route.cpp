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
    if (request.traces.size() < 2) {
        throw Error("There is one run. To compare two, start with: cptrace view A B");
    }
    const std::array totals{request.traces[0]->totals(), request.traces[1]->totals()};
    const std::array<NamedTree, 2> trees{NamedTree{totals[0].tree(), request.traces[0]->catalog()},
                                         NamedTree{totals[1].tree(), request.traces[1]->catalog()}};
    std::array<std::optional<Profile>, 2> profiles;
    for (std::size_t side = 0; side < 2; ++side) {
        if (request.traces[side]->has_profile()) {
            profiles.at(side) = totals.at(side).profiler().result();
        }
    }
    const Diff diff = diff_runs(trees, profiles, most_partings);
    Json result = json::diff_of(trees, diff, most_lines);
    result["a"] = json::info_of(request.traces[0]->info());
    result["b"] = json::info_of(request.traces[1]->info());
    Json& entries = result["merged"] = Json::array();
    for (const MergedEntry& entry : merge_trees(trees[0].tree, diff.trees, most_open)) {
        const std::size_t side = entry.side == MergedEntry::Side::second ? 1 : 0;
        const TreeIndex& index = trees.at(side).tree;
        entries.push_back(entry_of(*request.traces[side], index, entry.span,
                                   index.nodes().at(position_at(entry.span.first))));
        entries.back().update({{"side", sides.at(number(entry.side))},
                               {"depth", entry.level},
                               {"siblings", entry.siblings}});
    }
    return result;
}

} // namespace cptrace::server
