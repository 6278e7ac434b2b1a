#include <cptrace/analyzers/network/scope_counter.hpp>

#include <cptrace/schema/file_names.hpp>
#include <cptrace/schema/naming.hpp>

namespace cptrace {
namespace {

struct VariableGroups {
    VariableGroups(const Catalog& catalog, Grain grain) {
        std::map<std::string, std::uint32_t> by_name;
        for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
            const VariableDeclaration& variable = catalog.variables[id];
            const std::optional<SourceSpan> span = catalog.user_span(variable.path);
            NetworkNode node{NetworkNode::Kind::variable, catalog.name(VariableId{id}),
                             span ? span->file : FileId::none, span ? span->line : 0};
            auto group = static_cast<std::uint32_t>(nodes.size());
            if (grain == Grain::line && variable.introduced) {
                const std::string place = line_label(catalog, node.file, node.line);
                node.name = place.empty() ? "(introduced)" : "(introduced at " + place + ")";
            } else if (grain == Grain::line && !variable.name.empty()) {
                node.name = array_name(variable);
            }
            if (grain == Grain::line) {
                group = by_name.try_emplace(node.name, group).first->second;
            }
            if (group == nodes.size()) {
                nodes.push_back(std::move(node));
                introduced.push_back(variable.introduced);
            }
            ++nodes[group].members;
            of.push_back(group);
        }
    }

    std::vector<NetworkNode> nodes;
    std::vector<bool> introduced;
    /// By variable id.
    std::vector<std::uint32_t> of;
};

} // namespace

void ScopeCounter::consume(const EventBatch& batch) {
    groups_.update();
    for (const Event& event : batch.events) {
        if (event.port == Port::reduce) {
            ++reductions_[edge_key(groups_.of(event.constraint()), number(event.variable))];
        } else if (event.port == Port::new_constraint && is_decision(event.constraint())) {
            reductions_.try_emplace(edge_key(ConstraintGroups::search, number(event.variable)));
        }
    }
}

Network ScopeCounter::result() const {
    const VariableGroups variables(catalog_, grain_);
    EdgeCounts counts;
    std::vector<std::uint32_t> users(variables.nodes.size());
    const auto link = [&](std::uint32_t group, std::uint32_t variable, std::uint64_t count) {
        if (variable < variables.of.size()) {
            const auto [edge, added] =
                counts.try_emplace(edge_key(group, groups_.size() + variables.of[variable]));
            edge->second += count;
            users[variables.of[variable]] += added ? 1 : 0;
        }
    };
    for (std::size_t id = 0; id < catalog_.constraints.size(); ++id) {
        for (const VariableId variable : catalog_.constraints[id].scope) {
            link(groups_.of(ConstraintId{id}), number(variable), 0);
        }
    }
    for (const auto& [key, count] : reductions_) {
        link(static_cast<std::uint32_t>(key >> 32U), static_cast<std::uint32_t>(key), count);
    }
    std::erase_if(counts, [&](const auto& edge) {
        const std::uint32_t group = static_cast<std::uint32_t>(edge.first) - groups_.size();
        return grain_ == Grain::line && variables.introduced[group] && users[group] == 1;
    });
    return groups_.network(Link::scopes, counts, variables.nodes);
}

} // namespace cptrace
