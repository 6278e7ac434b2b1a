#include <cptrace/analyzers/doctor/evidence.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace {
namespace {

/// Throws Error once the allowance is spent.
Path afforded_path(Evidence& evidence, Position node) {
    if (evidence.allowance == 0) {
        throw Error("the allowance is spent");
    }
    Path path = evidence.paths.find({.event = evidence.tree.nodes().at(node).event});
    std::uint64_t cost = evidence.catalog.variables.size() + evidence.catalog.constraints.size();
    for (const Span& span : path.events) {
        cost += span.end - span.first;
    }
    evidence.allowance -= std::min(evidence.allowance, cost);
    return path;
}

} // namespace

std::optional<std::vector<Domain>> Evidence::domains_at(Position node) try {
    std::vector<Domain> domains(catalog.variables.size());
    for (VariableAt& variable : read_state(paths, afforded_path(*this, node)).variables) {
        domains[number(variable.id)] = std::move(variable.domain);
    }
    return domains;
} catch (const Error&) {
    return std::nullopt;
}

const ModelGraph& Evidence::graph() {
    if (!built_graph) {
        built_graph = std::make_shared<ModelGraph>(catalog, arguments, header.goal);
    }
    return *built_graph;
}

std::optional<Why> Evidence::why_failed(Position node) try {
    Why why = explain(paths, afforded_path(*this, node), {}, arguments);
    return why.exact ? std::optional(std::move(why)) : std::nullopt;
} catch (const Error&) {
    return std::nullopt;
}

} // namespace cptrace
