// A decision of the search, with its place on a path.
#pragma once

#include <cptrace/schema/naming.hpp>

namespace cptrace {

struct PathDecision {
    /// A decision's id, or that of a declared constraint that comes from the search.
    ConstraintId id = ConstraintId::none;
    /// It has no variable if the id is that of a declared constraint.
    Decision decision;
    EventNumber event = 0;
    /// The node that it led to, or none if the path ends first.
    NodeId node = NodeId::none;
};

/// Such as `q[1] = 3`.
[[nodiscard]] inline std::string describe(const Catalog& catalog, const PathDecision& step) {
    if (step.decision.variable != VariableId::none) {
        return describe(catalog, step.decision);
    }
    const ConstraintDeclaration* declared = catalog.find(step.id);
    return declared != nullptr && !declared->text.empty() ? declared->text : label(step.id);
}

/// The decision that an event adds to the path, if any.
[[nodiscard]] inline std::optional<PathDecision>
decision_of(const Catalog& catalog, const Event& event, EventNumber number) {
    if (event.port == Port::new_constraint && is_decision(event.constraint())) {
        return PathDecision{event.constraint(), event.decision(), number};
    }
    const auto* posted = event.port == Port::post ? catalog.find(event.constraint()) : nullptr;
    if (posted != nullptr && posted->origin == Origin::search) {
        return PathDecision{event.constraint(), {}, number};
    }
    return std::nullopt;
}

} // namespace cptrace
