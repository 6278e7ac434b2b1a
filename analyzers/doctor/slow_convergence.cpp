// Constraints that move each other's bounds by small steps, for a long time.
#include <cptrace/analyzers/doctor/detectors.hpp>

namespace cptrace::doctor {

Findings slow_convergence(Evidence& evidence) {
    constexpr std::uint64_t fewest_nudges = 2000;
    constexpr double least_share = 0.25;
    const Catalog& catalog = evidence.catalog;
    const auto& counts = evidence.nudges.constraints();
    const Profile profile = evidence.profiler.result(Grouping::kind);
    const std::vector<Cost> costs = evidence.profiler.constraint_costs();
    const bool timed = is_timed(profile);
    Finding found{.share_of = timed ? "time" : "reductions"};
    std::uint64_t nudges = 0;
    for (std::size_t id = 0; id < counts.size(); ++id) {
        nudges += counts[id].nudges;
        found.share += timed ? profile.share(costs[id].seconds) *
                                   ratio(counts[id].nudges, costs[id].reductions)
                             : ratio(counts[id].nudges, profile.constraints.reductions);
    }
    if (nudges < fewest_nudges || found.share < least_share) {
        return {};
    }
    std::map<std::pair<FileId, std::uint32_t>, std::uint64_t> lines;
    for (std::size_t id = 0; id < counts.size(); ++id) {
        if (const auto span = catalog.user_span(catalog.constraints[id].path)) {
            lines[{span->file, span->line}] += counts[id].nudges;
        }
    }
    for (const auto& [place, own] : lines) {
        if (own * 1000 >= nudges) {
            found.places.insert(place);
        }
    }
    VariableCounts variables;
    for (std::uint32_t id = 0; id < evidence.nudges.variables().size(); ++id) {
        if (const std::uint64_t own = evidence.nudges.variables()[id].nudges; own > 0) {
            variables[VariableId{id}] = own;
        }
    }
    const std::string names = names_of(catalog, variables);
    found.message = fmt::format("These constraints wake each other again and again within a node, "
                                "and move the bounds of {} by {} small steps.",
                                names, figure(nudges));
    found.advice = fmt::format("Add what they imply together as a constraint of its own, such as "
                               "their sum. Or declare tighter bounds for {}.",
                               names);
    found.figures = {{"steps", nudges}, {"variables", variables.size()}};
    found.nodes.resize(evidence.nudges.worst_node() != NodeId::none ? 1 : 0,
                       evidence.nudges.worst_node());
    return {found};
}

} // namespace cptrace::doctor
