// Pairwise disequalities, where alldifferent would have spared the search.
#include <cptrace/analyzers/doctor/cliques.hpp>
#include <cptrace/analyzers/doctor/detectors.hpp>

#include <algorithm>

namespace cptrace::doctor {

/// A node would not exist if, at its parent, some clique had too few values left. That is tested
/// for evenly spaced nodes.
Findings disequality_clique(Evidence& evidence) {
    constexpr std::uint64_t fewest_nodes = 40;
    constexpr std::uint64_t sample_size = 32;
    constexpr double least_share = 0.3;
    const TreeIndex& tree = evidence.tree;
    if (tree.size() < fewest_nodes) {
        return {};
    }
    const std::vector<Clique> cliques = find_cliques(evidence.catalog, evidence.arguments);
    Finding found{.share_of = "nodes"};
    std::map<const Clique*, std::uint64_t> hits;
    std::uint64_t sampled = 0;
    std::uint64_t spared = 0;
    for (std::uint64_t at = 0; at < sample_size && !cliques.empty(); ++at) {
        const Position parent =
            tree.parent(position_at((2 * at + 1) * tree.size() / (2 * sample_size)));
        const auto domains = parent != Position::none ? evidence.domains_at(parent) : std::nullopt;
        if (!domains) {
            continue;
        }
        ++sampled;
        const auto broken = std::find_if(cliques.begin(), cliques.end(), [&](const Clique& each) {
            return !each.can_hold(*domains);
        });
        if (broken != cliques.end()) {
            ++spared;
            ++hits[&*broken];
            found.nodes.resize(1, evidence.id(parent));
        }
    }
    found.share = ratio(spared, sampled);
    if (found.share < least_share || 4 * sampled < sample_size) {
        return {};
    }
    VariableCounts variables;
    std::size_t largest = 0;
    std::size_t disequalities = 0;
    bool shifted = false;
    for (const auto& [clique, count] : hits) {
        largest = std::max(largest, clique->terms.size());
        disequalities += clique->constraints.size();
        for (const Term& term : clique->terms) {
            variables[term.variable] += count;
            shifted |= term.value != 0;
        }
        for (const ConstraintId id : clique->constraints) {
            found.blame(evidence.catalog, evidence.catalog.find(id)->path);
        }
    }
    found.message = fmt::format(
        "{} disequalities keep {} variables ({}{}) apart in pairs. Of {} sampled nodes, {} lay "
        "below a "
        "point "
        "where such a group had fewer values than members, which no single pair can see.",
        figure(disequalities),
        hits.size() == 1 ? fmt::format("a group of {}", largest)
                         : fmt::format("{} groups of up to {}", hits.size(), largest),
        names_of(evidence.catalog, variables), shifted ? ", with offsets" : "", sampled, spared);
    found.advice = fmt::format("State {} as one `alldifferent(...) :: domain`.",
                               hits.size() == 1 ? "the group" : "each group");
    found.figures = {{"disequalities", disequalities},
                     {"largest_clique", largest},
                     {"sampled_nodes", sampled},
                     {"spared_nodes", spared}};
    return {found};
}

} // namespace cptrace::doctor
