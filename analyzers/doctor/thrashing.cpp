// The same failed subtree again and again, under decisions that have nothing to do with it.
#include <cptrace/analyzers/doctor/detectors.hpp>
#include <cptrace/analyzers/tree/repeats.hpp>
#include <cptrace/schema/naming.hpp>

#include <algorithm>

namespace cptrace::doctor {
namespace {

/// What the failures of one copy rest on.
struct Blame {
    /// Decided inside the copy, and above it.
    VariableCounts culprits;
    VariableCounts bystanders;
    std::map<std::pair<FileId, std::uint32_t>, std::uint64_t> lines;
    std::uint64_t failures = 0;
};

/// The branches on the way to a node, with its own.
std::vector<Decision> branches_to(const TreeIndex& tree, Position node) {
    std::vector<Decision> branches;
    for (; node != Position::none; node = tree.parent(node)) {
        const NodeLabel label = tree.nodes().at(node).label;
        if (label.kind == NodeLabel::Kind::decision && label.decision.reason < Reason::bound) {
            branches.push_back(label.decision);
        }
    }
    return branches;
}

/// Explains some failures of the second copy. None may rest on a branch that the first copy lacks.
bool is_thrashing(Evidence& evidence, const Repeat& repeat, Blame& blame) {
    constexpr std::uint64_t most_explained = 5;
    const TreeIndex& tree = evidence.tree;
    const std::vector<Decision> shared = branches_to(tree, repeat.tops[0]);
    std::vector<Decision> own = branches_to(tree, repeat.tops[1]);
    std::erase_if(own, [&](const Decision& each) {
        return std::count(shared.begin(), shared.end(), each) != 0;
    });
    const Span span = tree.subtree(repeat.tops[1]);
    const EventNumber top_event = tree.nodes().at(repeat.tops[1]).event;
    const std::uint64_t before = tree.nodes().effort_before(span.first).of(Port::failure);
    const std::uint64_t failures = tree.effort(span).of(Port::failure);
    const std::uint64_t asked = std::min(failures, most_explained);
    Blame more = blame;
    for (std::uint64_t at = 0; at < asked; ++at) {
        const std::optional<Why> why = evidence.why_failed(
            tree.nodes().find_count(Port::failure, before + (2 * at + 1) * failures / (2 * asked)));
        if (!why) {
            return false;
        }
        for (const PathDecision& step : why->decisions) {
            if (std::count(own.begin(), own.end(), step.decision) != 0) {
                return false;
            }
            const bool inside = step.event > top_event && step.decision.reason < Reason::bound;
            more.culprits[step.decision.variable] += inside ? 1 : 0;
        }
        for (const SourceSpan& place : why->places) {
            ++more.lines[{place.file, place.line}];
        }
        ++more.failures;
    }
    for (const Decision& each : own) {
        ++more.bystanders[each.variable];
    }
    blame = std::move(more);
    return asked > 0 && !own.empty();
}

/// By array, unless an array would then stand on both sides.
std::pair<std::string, std::string> both_sides(const Catalog& catalog, const Blame& blame) {
    std::set<std::string_view> arrays;
    const auto array_of = [&](VariableId id) {
        return catalog.find(id) != nullptr ? array_name(*catalog.find(id)) : "";
    };
    for (const auto& [id, count] : blame.culprits) {
        arrays.insert(array_of(id));
    }
    const bool apart =
        std::none_of(blame.bystanders.begin(), blame.bystanders.end(),
                     [&](const auto& each) { return arrays.contains(array_of(each.first)); });
    return {names_of(catalog, blame.culprits, apart), names_of(catalog, blame.bystanders, apart)};
}

} // namespace

Findings thrashing(Evidence& evidence) {
    constexpr std::uint64_t fewest_nodes = 50;
    constexpr double least_share = 0.4;
    constexpr std::size_t most_examined = 6;
    const TreeIndex& tree = evidence.tree;
    std::vector<Repeat> repeats =
        find_repeats(tree, tree.all(), Likeness::labels, {.groups = 10'000, .tops = 2}).groups;
    std::erase_if(repeats, [](const Repeat& each) { return each.solutions > 0; });
    std::uint64_t wasted = 0;
    for (const Repeat& repeat : repeats) {
        wasted += repeat.wasted();
    }
    if (wasted < fewest_nodes || evidence.share_of_nodes(wasted) < least_share) {
        return {};
    }
    Finding found{.share_of = "nodes"};
    Blame blame;
    std::uint64_t examined = 0;
    std::uint64_t confirmed = 0;
    repeats.resize(std::min(repeats.size(), most_examined));
    for (const Repeat& repeat : repeats) {
        examined += repeat.wasted();
        if (is_thrashing(evidence, repeat, blame)) {
            confirmed += repeat.wasted();
            found.nodes.resize(1, evidence.id(repeat.tops[0]));
            found.nodes.resize(2, evidence.id(repeat.tops[1]));
        }
    }
    found.share = evidence.share_of_nodes(wasted) * ratio(confirmed, examined);
    std::erase_if(blame.culprits, [&](const auto& entry) {
        return entry.second == 0 || blame.bystanders.contains(entry.first);
    });
    if (found.share < least_share || blame.culprits.empty()) {
        return {};
    }
    for (const auto& [place, count] : blame.lines) {
        if (2 * count >= blame.failures) {
            found.places.insert(place);
        }
    }
    wasted = static_cast<std::uint64_t>(static_cast<double>(wasted) * ratio(confirmed, examined));
    const auto [culprits, bystanders] = both_sides(evidence.catalog, blame);
    found.message =
        fmt::format("About {} nodes repeat subtrees that had already failed. Their failures "
                    "come from the decisions on {}, and not from those on {}, which "
                    "are all that the search changes in between.",
                    figure(wasted), culprits, bystanders);
    found.advice = fmt::format("Branch on {} before {}, or choose the variables by dom_w_deg.",
                               culprits, bystanders);
    found.figures = {{"repeated_nodes", wasted}, {"failures_explained", blame.failures}};
    return {found};
}

} // namespace cptrace::doctor
