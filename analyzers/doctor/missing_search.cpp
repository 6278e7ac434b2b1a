// Variables that the search annotation leaves to the solver, on which the search then struggles.
#include <cptrace/analyzers/doctor/detectors.hpp>

#include <algorithm>

namespace cptrace::doctor {

Findings missing_search(Evidence& evidence) {
    constexpr double least_share = 0.25;
    constexpr std::uint64_t fewest_failures = 50;
    constexpr std::uint64_t fewest_with_no_annotation = 10'000;
    const auto& options = evidence.header.options;
    if (std::count(options.begin(), options.end(), Property{"free-search", "true"}) != 0) {
        return {};
    }
    Finding found{.share_of = "nodes"};
    VariableCounts left_out;
    std::uint64_t nodes = 0;
    std::uint64_t failures = 0;
    bool annotated = false;
    evidence.tree.nodes().scan(0, evidence.tree.size(), [&](Position, const TreeNode& node) {
        const Decision& decision = node.label.decision;
        const bool decided = node.label.kind == NodeLabel::Kind::decision;
        annotated |= decided && decision.reason == Reason::annotated;
        if (decided && decision.reason == Reason::default_search) {
            found.nodes.resize(1, node.id);
            ++left_out[decision.variable];
            ++nodes;
            failures += node.kind == Port::failure ? 1 : 0;
        }
        return true;
    });
    found.share = evidence.share_of_nodes(nodes);
    if (found.share < least_share ||
        failures < (annotated ? fewest_failures : fewest_with_no_annotation)) {
        return {};
    }
    for (const auto& [id, count] : left_out) {
        if (const auto* variable = evidence.catalog.find(id);
            variable != nullptr && !variable->introduced) {
            found.blame(evidence.catalog, variable->path);
        }
    }
    const std::string names = names_of(evidence.catalog, left_out);
    found.message = fmt::format("{} So the solver's default search took {} decisions on {}, of "
                                "which {} failed.",
                                annotated ? "The search annotation leaves some variables out."
                                          : "No decision came from a search annotation.",
                                figure(nodes), names, figure(failures));
    found.advice = fmt::format("Put {} in the search annotation, with an order of variables and "
                               "values that suits the problem. seq_search joins several searches.",
                               names);
    found.figures = {{"decisions", nodes}, {"failures", failures}};
    return {found};
}

} // namespace cptrace::doctor
