// Values that can be swapped, so that the search goes through mirror images of one subtree.
#include <cptrace/analyzers/doctor/detectors.hpp>
#include <cptrace/analyzers/symmetry/array_symmetry.hpp>

#include <algorithm>

namespace cptrace::doctor {
namespace {

constexpr std::size_t most_compared = 12;

/// Subtrees in which one variable takes different values, and which are about as large.
struct Twins {
    VariableId variable = VariableId::none;
    std::vector<Position> tops;
    /// In all but the first.
    std::uint64_t nodes = 0;
};

/// The subtrees below a node that each fix one variable. They are its children or, in a binary
/// search, the branches of a chain of `x = a` and `x != a`, whose last leaves one value.
std::pair<VariableId, std::vector<Position>> fan_below(const TreeIndex& tree, Position node) {
    VariableId variable = VariableId::none;
    std::vector<Position> fan;
    for (std::vector<Position> left = tree.tops(tree.below(node)); !left.empty();) {
        const Position next = left.back();
        left.pop_back();
        const Decision own = tree.nodes().at(next).label.decision;
        variable = variable == VariableId::none ? own.variable : variable;
        const std::vector<Position> below = tree.tops(tree.below(next));
        if (own.variable == variable && own.relation != Relation::equal && !below.empty() &&
            tree.nodes().at(below[0]).label.decision.variable == variable) {
            left.insert(left.end(), below.begin(), below.end());
        } else {
            fan.push_back(next);
        }
    }
    std::sort(fan.begin(), fan.end());
    return {variable, fan};
}

/// The largest first. What is inside a twin is not searched again.
std::vector<Twins> find_twins(const TreeIndex& tree) {
    const std::uint64_t smallest = std::max<std::uint64_t>(3, tree.size() / 2000);
    std::vector<Twins> all;
    for (std::vector<Position> left = tree.tops(tree.all()); !left.empty();) {
        const auto [variable, fan] = fan_below(tree, left.back());
        left.pop_back();
        std::vector<std::pair<Effort, Twins>> groups;
        for (const Position top : fan) {
            const Span span = tree.subtree(top);
            if (span.end - span.first < smallest) {
                continue;
            }
            const Effort own = tree.effort(span);
            const auto alike = std::find_if(groups.begin(), groups.end(), [&](const auto& group) {
                const auto [less, more] = std::minmax({own.nodes(), group.first.nodes()});
                return group.first.of(Port::solution) == own.of(Port::solution) &&
                       10 * less >= 8 * more;
            });
            if (alike == groups.end() || variable == VariableId::none) {
                groups.push_back({own, {variable, {top}}});
                left.push_back(top);
            } else {
                alike->second.tops.push_back(top);
                alike->second.nodes += own.nodes();
            }
        }
        for (auto& [effort, twins] : groups) {
            if (twins.nodes > 0) {
                all.push_back(twins);
            }
        }
    }
    std::stable_sort(all.begin(), all.end(),
                     [](const Twins& a, const Twins& b) { return a.nodes > b.nodes; });
    return all;
}

/// Whether swapping the variable's two values turns the one state into the other. Variables that
/// are indexed by those values change places instead, so the rest are compared in any order.
bool are_mirrors(const std::vector<Domain>& first, const std::vector<Domain>& second,
                 VariableId variable) {
    const RangeSet& a = first[number(variable)].values;
    const RangeSet& b = second[number(variable)].values;
    if (!a.is_single() || !b.is_single()) {
        return false;
    }
    std::map<std::vector<std::pair<std::int64_t, std::int64_t>>, std::int64_t> balance;
    const auto weigh = [&](const RangeSet& values, std::int64_t weight) {
        std::vector<std::pair<std::int64_t, std::int64_t>> key;
        for (const Range& range : values.ranges()) {
            key.emplace_back(range.low, range.high);
        }
        balance[key] += weight;
    };
    std::uint64_t differing = 0;
    for (std::size_t id = 0; id < first.size(); ++id) {
        const RangeSet& own = first[id].values;
        RangeSet swapped = own - a - b;
        swapped.add(own.contains(a.min()) ? b.ranges() : Ranges());
        swapped.add(own.contains(b.min()) ? a.ranges() : Ranges());
        differing += own != second[id].values ? 1 : 0;
        if (swapped != second[id].values) {
            weigh(own, 1);
            weigh(second[id].values, -1);
        }
    }
    // If nothing else differs, the variable may just not matter.
    return differing > 1 && std::all_of(balance.begin(), balance.end(),
                                        [](const auto& entry) { return entry.second == 0; });
}

/// Whether two subtrees start with the very same search, as they do if their tops do not matter.
bool start_alike(const TreeIndex& tree, Position first, Position second) {
    constexpr std::uint64_t compared = 2000;
    const auto start_of = [&](Position top) {
        const Span span = tree.below(top);
        std::vector<std::pair<Port, NodeLabel>> nodes;
        tree.nodes().scan(span.first, std::min(span.end, span.first + compared),
                          [&](Position, const TreeNode& node) {
                              nodes.emplace_back(node.kind, node.label);
                              return true;
                          });
        return nodes;
    };
    return start_of(first) == start_of(second);
}

/// The values of the twins that mirror the first, with its own. There are none if none does.
RangeSet mirrored_values(Evidence& evidence, const Twins& twins) {
    const auto first = evidence.domains_at(twins.tops[0]);
    RangeSet values;
    for (std::size_t at = 1; first && at < std::min(twins.tops.size(), most_compared); ++at) {
        const auto other = start_alike(evidence.tree, twins.tops[0], twins.tops[at])
                               ? std::nullopt
                               : evidence.domains_at(twins.tops[at]);
        if (other && number(twins.variable) < first->size() &&
            are_mirrors(*first, *other, twins.variable)) {
            values.add((*first)[number(twins.variable)].values.ranges());
            values.add((*other)[number(twins.variable)].values.ranges());
        } else if (at > 2 && values.empty()) {
            break;
        }
    }
    return values;
}

/// Whether the model orders some of these variables, computes with them, or says that it breaks
/// their symmetry.
bool is_ordered_already(const Catalog& catalog, const VariableGroup& array) {
    std::set<VariableId> members;
    for (const VariableGroup::Member& member : array.members) {
        members.insert(member.id);
    }
    const auto orders = [](const std::string& name) {
        return std::ranges::any_of(
            std::array{"symmetry_break", "precede", "lex_", "lex2", "creasing", "int_le", "int_lt",
                       "int_lin_le", "int_times", "int_plus"},
            [&](const char* part) { return name.find(part) != std::string::npos; });
    };
    return std::ranges::any_of(catalog.constraints, [&](const ConstraintDeclaration& each) {
        return std::ranges::any_of(each.scope,
                                   [&](VariableId id) { return members.contains(id); }) &&
               (orders(each.kind) ||
                std::ranges::any_of(catalog.stack(each.path), [&](const Frame* frame) {
                    return frame->kind == FrameKind::call && orders(frame->name);
                }));
    });
}

/// Empty if a further order could contradict one that the model has.
std::string ordering_advice(Evidence& evidence, VariableId variable, const RangeSet& values) {
    const std::vector<VariableGroup> groups = variable_groups(evidence.catalog);
    const VariableGroup& array = *std::ranges::find_if(groups, [&](const VariableGroup& each) {
        return std::ranges::count(each.members, variable, &VariableGroup::Member::id) > 0;
    });
    const SearchOrder order =
        search_order(evidence.catalog, evidence.tree, array).value_or(SearchOrder());
    const std::string how = fmt::format(
        "{} use them in order with value_precede_chain, the {} first{}, as the search does.",
        names_of(evidence.catalog, {{variable, 1}}), order.greatest_first ? "greatest" : "least",
        order.from_the_end ? " and from the last element" : "");
    if (are_interchangeable(evidence.graph(), array, values)) {
        return "With this data, the whole model treats these values alike. Have " + how;
    }
    return is_ordered_already(evidence.catalog, array)
               ? ""
               : "Check that no constraint and no cost tells these values apart, since that could "
                 "not be proved. Only then, have " +
                     how;
}

} // namespace

Findings value_symmetry(Evidence& evidence) {
    constexpr double least_share = 0.3;
    constexpr std::size_t most_examined = 5;
    const Catalog& catalog = evidence.catalog;
    std::vector<Twins> all = find_twins(evidence.tree);
    all.resize(std::min(all.size(), most_examined));
    Finding found{.share_of = "nodes"};
    std::uint64_t nodes = 0;
    VariableId variable = VariableId::none;
    RangeSet values;
    for (const Twins& twins : all) {
        const RangeSet own = mirrored_values(evidence, twins);
        if (own.empty()) {
            continue;
        }
        nodes += twins.nodes * (own.size() - 1) / (std::min(twins.tops.size(), most_compared) - 1);
        if (values.empty()) {
            variable = twins.variable;
            values = own;
            found.nodes = {evidence.id(twins.tops[0]), evidence.id(twins.tops[1])};
        }
    }
    found.share = evidence.share_of_nodes(nodes);
    found.advice = found.share >= least_share ? ordering_advice(evidence, variable, values) : "";
    if (found.advice.empty()) {
        return {};
    }
    const std::string name = names_of(catalog, {{variable, 1}});
    const std::string list = catalog.values_text(variable, values.ranges());
    found.message = fmt::format("The values {} of {} look interchangeable. For {} they lead to "
                                "mirror images of one state, and the search spends {} nodes on "
                                "such copies.",
                                list, name, catalog.name(variable), figure(nodes));
    found.figures = {{"values", values.size()}, {"nodes", nodes}};
    found.blame(catalog, catalog.find(variable)->path);
    return {found};
}

} // namespace cptrace::doctor
