// What an explanation needs to know of a model's constraints, beyond the events.
#pragma once

#include <cptrace/analyzers/why/refutation.hpp>

namespace cptrace {

/// Whether a solver can find this constraint failed in the middle of another's change to a
/// variable.
[[nodiscard]] bool watches_each_change(const Catalog& catalog,
                                       const ConstraintDeclaration& constraint,
                                       VariableId variable);

/// It works things out on demand and keeps them, so one serves for many explanations. The catalog
/// must be complete.
class ModelKnowledge {
public:
    struct Meaning {
        /// Empty if only the scope is known.
        Refuter refuter;
        /// Sorted: the variables that the refuter reads, each as often as it is an argument.
        std::vector<VariableId> variables;
        /// A solver may post a sum on the Booleans behind its `bool2int` terms. These are those
        /// Booleans, each with its `bool2int`.
        std::vector<std::pair<VariableId, ConstraintId>> ties;
    };

    /// Both must outlive it. There need be no arguments.
    ModelKnowledge(const Catalog& catalog, const ConstraintArguments* arguments);

    [[nodiscard]] const Catalog& catalog() const { return catalog_; }
    /// The constraint must be in the catalog.
    [[nodiscard]] const Meaning& meaning(ConstraintId id);

    /// The equalities that made one variable of several. They have no events.
    [[nodiscard]] std::span<const ConstraintId> mergers(VariableId id) const {
        return mergers_[number(id)];
    }
    /// A trace does not show the size of a set. These constraints may have narrowed it.
    [[nodiscard]] std::span<const ConstraintId> sizers(VariableId id) const {
        return sizers_[number(id)];
    }

    /// The constraints that may find a failure in the middle of another's change to a variable.
    [[nodiscard]] std::span<const ConstraintId> watchers(VariableId id) const {
        return watchers_[number(id)];
    }

private:
    void note(ConstraintId id, const ConstraintDeclaration& constraint);
    [[nodiscard]] std::vector<Argument> arguments_of(ConstraintId id) const;

    const Catalog& catalog_;
    const ConstraintArguments* arguments_;
    std::unordered_map<ConstraintId, Meaning> meanings_;
    /// By variable id.
    std::vector<std::vector<ConstraintId>> mergers_;
    std::vector<std::vector<ConstraintId>> sizers_;
    std::vector<std::vector<ConstraintId>> watchers_;
    std::unordered_multimap<VariableId, std::pair<VariableId, ConstraintId>> booleans_behind_;
};

} // namespace cptrace
