// Variables that reach the solver with no bounds.
#include <cptrace/analyzers/doctor/detectors.hpp>

namespace cptrace::doctor {
namespace {

/// Solvers put their own limits on such a variable, and none has a smaller one than this.
bool is_unbounded(VariableType type, const RangeSet& values) {
    constexpr std::int64_t huge = 2'000'000'000;
    constexpr double huge_real = 1e300;
    if (values.empty() || (type != VariableType::integer && type != VariableType::real)) {
        return false;
    }
    return type == VariableType::integer
               ? values.min() < -huge || values.max() > huge
               : decode_real(values.min()) < -huge_real || decode_real(values.max()) > huge_real;
}

} // namespace

Findings unbounded_variable(Evidence& evidence) {
    const Catalog& catalog = evidence.catalog;
    VariableCounts unbounded;
    for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
        if (const VariableDeclaration& each = catalog.variables[id];
            !each.introduced && is_unbounded(each.type, each.domain.values)) {
            unbounded[VariableId{id}] = 0;
        }
    }
    if (unbounded.empty()) {
        return {};
    }
    std::uint64_t decisions = 0;
    evidence.tree.nodes().scan(0, evidence.tree.size(), [&](Position, const TreeNode& node) {
        const auto entry = unbounded.find(node.label.decision.variable);
        if (entry != unbounded.end() && node.label.decision.reason != Reason::bound) {
            ++entry->second;
            ++decisions;
        }
        return true;
    });
    // One that propagation bounds at once, and that the search never picks, does no harm.
    const auto root = evidence.tree.size() > 0 ? evidence.domains_at(position_at(0)) : std::nullopt;
    const auto& nudged = evidence.nudges.variables();
    std::uint64_t still = 0;
    std::erase_if(unbounded, [&](const auto& entry) {
        const std::size_t id = number(entry.first);
        const bool stays = root && is_unbounded(catalog.variables[id].type, (*root)[id].values);
        still += stays ? 1 : 0;
        return !stays && entry.second == 0 && (id >= nudged.size() || nudged[id].nudges == 0);
    });
    if (unbounded.empty()) {
        return {};
    }
    const std::string names = names_of(catalog, unbounded);
    const VariableId first = unbounded.begin()->first;
    Finding found{.share = evidence.share_of_nodes(decisions),
                  .share_of = decisions > 0 ? "nodes" : "",
                  .figures = {{"variables", unbounded.size()},
                              {"unbounded_after_propagation", still},
                              {"decisions", decisions}}};
    found.message = fmt::format(
        "MiniZinc found no bounds for {}, so {} starts as {}.", names, catalog.name(first),
        catalog.values_text(first, catalog.find(first)->domain.values.ranges()));
    if (root) {
        found.message +=
            fmt::format(" Propagation leaves {} before the search.",
                        catalog.values_text(first, (*root)[number(first)].values.ranges()));
    }
    found.advice =
        fmt::format("Declare bounds for {}. Without them sums can overflow, and the search "
                    "may start from values that make no sense.",
                    names);
    for (const auto& [id, count] : unbounded) {
        found.blame(catalog, catalog.find(id)->path);
    }
    return {found};
}

} // namespace cptrace::doctor
