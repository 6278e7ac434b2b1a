// The definitions of a trace's constraints.
#pragma once

#include <cptrace/analyzers/audit/definitions.hpp>

#include <deque>
#include <unordered_map>

namespace cptrace::audit {

/// It works each out when it is first asked. The catalog may grow in between.
class Dictionary {
public:
    /// Both must outlive it. There need be no arguments.
    Dictionary(const Catalog& catalog, const ConstraintArguments* arguments)
        : catalog_(catalog), arguments_(arguments) {}

    /// Null if its meaning is not known. The constraint must be in the catalog.
    [[nodiscard]] const Definition* find(ConstraintId id);
    /// Whether a solver can find another constraint's failure while this one changes a variable.
    [[nodiscard]] bool is_overheard(ConstraintId id);

private:
    void read_new_constraints();
    [[nodiscard]] std::optional<Definition> look_up(ConstraintId id) const;
    [[nodiscard]] std::optional<Definition> guess(const ConstraintDeclaration& constraint) const;

    const Catalog& catalog_;
    const ConstraintArguments* arguments_;
    /// By constraint. The outer one is empty until it is asked for.
    std::deque<std::optional<std::optional<Definition>>> definitions_;
    /// For the result of a `bool2int`, its Boolean.
    std::unordered_multimap<VariableId, VariableId> booleans_;
    std::unordered_multimap<VariableId, ConstraintId> listeners_;
};

} // namespace cptrace::audit
