// A search that improves its objective by very many tiny steps.
#include <cptrace/analyzers/doctor/detectors.hpp>

#include <algorithm>
#include <cmath>

namespace cptrace::doctor {

Findings creeping_objective(Evidence& evidence) {
    constexpr std::size_t fewest_solutions = 100;
    constexpr double least_share = 0.25;
    const std::deque<Milestone>& solutions = evidence.tree.milestones();
    if (solutions.size() < fewest_solutions || evidence.header.goal == Goal::satisfy) {
        return {};
    }
    const auto value = [&](std::size_t at) {
        const auto* whole = std::get_if<std::int64_t>(&solutions[at].objective);
        const auto* real = std::get_if<double>(&solutions[at].objective);
        return whole != nullptr ? static_cast<double>(*whole) : real != nullptr ? *real : 0;
    };
    const double tiny = std::abs(value(solutions.size() - 1) - value(0)) / 100;
    std::uint64_t steps = 0;
    std::uint64_t nodes = 0;
    for (std::size_t at = 1; at < solutions.size(); ++at) {
        if (std::abs(value(at) - value(at - 1)) <= tiny) {
            ++steps;
            nodes += solutions[at].nodes - solutions[at - 1].nodes;
        }
    }
    if (steps < fewest_solutions || evidence.share_of_nodes(nodes) < least_share) {
        return {};
    }
    const bool down = evidence.header.goal == Goal::minimize;
    return {{.share = evidence.share_of_nodes(nodes),
             .share_of = "nodes",
             .message = fmt::format("The objective went from {} to {} through {} solutions. Of "
                                    "those, {} each gave under 1% of that improvement.",
                                    objective_text(solutions.front().objective),
                                    objective_text(solutions.back().objective),
                                    figure(solutions.size()), figure(steps)),
             .advice = fmt::format(
                 "Have the search try first the values that make the objective {}. "
                 "Or branch on the objective first, with {}.",
                 down ? "small" : "large", down ? "indomain_split" : "indomain_reverse_split"),
             .figures = {{"solutions", solutions.size()}, {"tiny_steps", steps}, {"nodes", nodes}},
             .nodes = {solutions.front().node, solutions.back().node}}};
}

} // namespace cptrace::doctor
