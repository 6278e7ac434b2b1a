#include <cptrace/analyzers/symmetry/model_graph.hpp>

#include <cptrace/analyzers/symmetry/constraint_forms.hpp>

#include <xxhash.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace cptrace {
namespace {

using Colours = std::vector<std::uint64_t>;
using Nodes = std::vector<ModelGraph::Node>;

template <class... Numbers>
std::uint64_t mixed(Numbers... numbers) {
    const std::array words{static_cast<std::uint64_t>(numbers)...};
    return XXH3_64bits(words.data(), sizeof words);
}

/// MiniZinc may state one constraint twice for some indices, and once for others.
void normalise(Nodes& nodes) {
    for (ModelGraph::Node& node : nodes) {
        std::ranges::sort(node.slots);
    }
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

/// Each variable takes in the colours of its constraints, and of their other variables.
Colours refined(const Nodes& nodes, const Colours& colours) {
    Colours next = colours;
    for (const ModelGraph::Node& node : nodes) {
        std::uint64_t whole = XXH3_64bits(node.kind.data(), node.kind.size());
        for (const ModelGraph::Slot& slot : node.slots) {
            whole += mixed(slot.role.first, slot.role.second, slot.value,
                           slot.variable != VariableId::none ? colours[number(slot.variable)] : 0);
        }
        for (const ModelGraph::Slot& slot : node.slots) {
            if (slot.variable != VariableId::none) {
                next[number(slot.variable)] += mixed(whole, slot.role.first, slot.role.second);
            }
        }
    }
    return next;
}

std::vector<std::pair<std::uint64_t, VariableId>> by_colour(const Colours& colours) {
    std::vector<std::pair<std::uint64_t, VariableId>> list;
    for (std::uint32_t id = 0; id < colours.size(); ++id) {
        list.emplace_back(colours[id], VariableId{id});
    }
    std::ranges::sort(list);
    return list;
}

std::size_t count_colours(Colours colours) {
    std::ranges::sort(colours);
    return static_cast<std::size_t>(std::unique(colours.begin(), colours.end()) - colours.begin());
}

} // namespace

ModelGraph::ModelGraph(const Catalog& catalog, const ConstraintArguments* arguments, Goal goal)
    : catalog_(catalog) {
    const VariableId objective = arguments != nullptr ? arguments->objective() : VariableId::none;
    if (arguments == nullptr || (goal != Goal::satisfy && objective == VariableId::none)) {
        return;
    }
    Nodes nodes{{"objective", {{.variable = objective}}}};
    std::size_t terms = 0;
    for (std::uint64_t id = 0; id < catalog.constraints.size(); ++id) {
        if (catalog.constraints[id].origin != Origin::model) {
            continue;
        }
        const std::vector<Argument> own = arguments->of(ConstraintId{id});
        if (own.empty() || terms > max_terms) {
            return;
        }
        for (Node& form : forms_of(catalog, ConstraintId{id}, own)) {
            terms += form.slots.size();
            nodes.push_back(std::move(form));
        }
    }
    if (terms > 0) {
        normalise(nodes_ = std::move(nodes));
    }
}

std::optional<Nodes> ModelGraph::with_values(const Renaming& renaming) const {
    std::vector<bool> holds(catalog_.variables.size());
    for (const VariableId id : renaming.from) {
        holds[number(id)] = true;
    }
    const auto is_holder = [&](const Slot& slot) {
        return slot.variable != VariableId::none && holds[number(slot.variable)];
    };
    Nodes nodes = nodes_;
    for (Node& node : nodes) {
        if (std::ranges::none_of(node.slots, is_holder)) {
            continue;
        }
        for (Slot& slot : node.slots) {
            if (slot.variable != VariableId::none && is_holder(slot) != slot.is_compared) {
                return std::nullopt;
            }
            if (const auto other = renaming.values.find(slot.value);
                slot.variable == VariableId::none && slot.is_compared &&
                other != renaming.values.end()) {
                slot.value = other->second;
            }
        }
    }
    return nodes;
}

std::vector<VariableId> ModelGraph::guess_mapping(const Nodes& renamed,
                                                  const Renaming& renaming) const {
    constexpr int most_rounds = 40;
    Colours before;
    for (const VariableDeclaration& variable : catalog_.variables) {
        const Ranges values = variable.domain.values.ranges();
        before.push_back(mixed(variable.type, XXH3_64bits(values.data(), values.size_bytes())));
    }
    Colours after = before;
    for (std::size_t at = 0; at < renaming.from.size(); ++at) {
        before[number(renaming.from[at])] = after[number(renaming.to[at])] = mixed(at);
    }
    std::size_t classes = 0;
    for (int round = 0; round < most_rounds; ++round) {
        before = refined(renamed, before);
        after = refined(nodes_, after);
        if (std::reduce(before.begin(), before.end()) != std::reduce(after.begin(), after.end())) {
            return {};
        }
        if (const std::size_t now = count_colours(before); std::exchange(classes, now) == now) {
            break;
        }
    }
    const auto sources = by_colour(before);
    const auto targets = by_colour(after);
    std::vector<VariableId> mapping(sources.size());
    for (std::size_t at = 0; at < sources.size(); ++at) {
        mapping[number(sources[at].second)] = targets[at].second;
    }
    return mapping;
}

bool ModelGraph::keeps_domains(const std::vector<VariableId>& mapping,
                               const Renaming& renaming) const {
    for (std::size_t at = 0; at < renaming.from.size(); ++at) {
        const RangeSet& own = catalog_.find(renaming.from[at])->domain.values;
        const auto keeps_value = [&](const auto& pair) {
            return own.contains(pair.first) == own.contains(pair.second);
        };
        if (mapping[number(renaming.from[at])] != renaming.to[at] ||
            !std::ranges::all_of(renaming.values, keeps_value)) {
            return false;
        }
    }
    for (std::size_t id = 0; id < mapping.size(); ++id) {
        const VariableDeclaration& image = *catalog_.find(mapping[id]);
        if (catalog_.variables[id].type != image.type ||
            catalog_.variables[id].domain != image.domain) {
            return false;
        }
    }
    return true;
}

bool ModelGraph::is_symmetry(const Renaming& renaming) const {
    std::optional<Nodes> renamed = renaming.values.empty() ? std::nullopt : with_values(renaming);
    if (nodes_.empty() || (!renaming.values.empty() && !renamed)) {
        return false;
    }
    const std::vector<VariableId> mapping = guess_mapping(renamed ? *renamed : nodes_, renaming);
    if (mapping.empty() || !keeps_domains(mapping, renaming)) {
        return false;
    }
    Nodes& image = renamed ? *renamed : renamed.emplace(nodes_);
    for (Node& node : image) {
        for (Slot& slot : node.slots) {
            slot.variable =
                slot.variable != VariableId::none ? mapping[number(slot.variable)] : slot.variable;
        }
    }
    normalise(image);
    return image == nodes_;
}

} // namespace cptrace
