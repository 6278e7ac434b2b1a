#include <cptrace/analyzers/tree/tree_summary.hpp>

#include <algorithm>
#include <map>

namespace cptrace {
namespace {

/// The variable in a label such as `q[3] >= 2` or `x==1`, or empty.
std::string variable_in(const std::string& label) {
    const std::size_t relation = label.find_first_of("=!<>");
    if (relation == std::string::npos || relation == 0) {
        return {};
    }
    return label.substr(0, label.find_last_not_of(' ', relation - 1) + 1);
}

class BranchCounter {
public:
    void add(const TreeNode& node, std::uint32_t depth) {
        const Decision& decision = node.label.decision;
        if (node.label.kind == NodeLabel::Kind::none || decision.reason >= Reason::bound) {
            return;
        }
        BranchedVariable& counts = node.label.kind == NodeLabel::Kind::text
                                       ? by_text_[decision.value]
                                       : by_variable_[decision.variable];
        ++counts.decisions;
        counts.failures += node.kind == Port::failure ? 1 : 0;
        counts.mean_depth += depth;
    }

    [[nodiscard]] std::vector<BranchedVariable> result(const TreeIndex& tree,
                                                       const Catalog& catalog) const {
        std::map<std::string, BranchedVariable> named;
        const auto merge = [&](const std::string& name, const BranchedVariable& counts) {
            BranchedVariable& sum = named[name];
            sum = {name, sum.decisions + counts.decisions, sum.failures + counts.failures,
                   sum.mean_depth + counts.mean_depth};
        };
        for (const auto& [variable, counts] : by_variable_) {
            merge(catalog.name(variable), counts);
        }
        for (const auto& [text, counts] : by_text_) {
            merge(variable_in(tree.text(catalog, {NodeLabel::Kind::text, {.value = text}})),
                  counts);
        }
        named.erase("");
        std::vector<BranchedVariable> list;
        for (auto& [name, counts] : named) {
            counts.mean_depth /= static_cast<double>(counts.decisions);
            list.push_back(std::move(counts));
        }
        std::stable_sort(list.begin(), list.end(),
                         [](const auto& a, const auto& b) { return a.decisions > b.decisions; });
        return list;
    }

private:
    /// Until the end, `mean_depth` is a sum.
    std::unordered_map<VariableId, BranchedVariable> by_variable_;
    std::unordered_map<std::int64_t, BranchedVariable> by_text_;
};

} // namespace

TreeSummary summarise(const TreeIndex& tree, const Catalog& catalog, Span span) {
    return summarise(tree, catalog, span, {});
}

TreeSummary summarise(const TreeIndex& tree, const Catalog& catalog, Span span,
                      NumberRange events) {
    const bool takes_all = events.first == 0 && events.last == UINT64_MAX;
    TreeSummary summary{takes_all ? tree.effort(span) : Effort{}};
    summary.first_depth = span.first < span.end ? tree.depth(position_at(span.first)) : 0;
    BranchCounter branches;
    tree.nodes().scan(span.first, span.end, [&](Position at, const TreeNode& node) {
        if (!events.contains(node.event)) {
            return true;
        }
        if (!takes_all) {
            summary.total += node.own;
        }
        const std::size_t level = tree.depth(at) - summary.first_depth;
        summary.depths.resize(std::max(summary.depths.size(), level + 1));
        summary.roots += level == 0 ? 1 : 0;
        DepthCounts& counts = summary.depths[level];
        ++(node.kind == Port::choice_point ? counts.choice_points
           : node.kind == Port::failure    ? counts.failures
           : node.kind == Port::solution   ? counts.solutions
                                           : counts.skipped);
        if (node.kind != Port::skipped) {
            branches.add(node, tree.depth(at));
            summary.default_decisions += node.label.decision.reason == Reason::default_search;
        }
        return true;
    });
    summary.variables = branches.result(tree, catalog);
    return summary;
}

std::optional<ProofSplit> split_at_best(const TreeIndex& tree) {
    if (tree.milestones().empty()) {
        return std::nullopt;
    }
    const Milestone& best = tree.milestones().back();
    const Effort total = tree.effort(tree.all());
    return ProofSplit{{best.nodes, best.failures, best.seconds},
                      {total.nodes() - best.nodes, total.of(Port::failure) - best.failures,
                       total.seconds() - best.seconds}};
}

} // namespace cptrace
