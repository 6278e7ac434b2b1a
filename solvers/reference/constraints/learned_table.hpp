// A table that is propagated by the bounds rules which were learned for it.
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/rules/tables/learning/bounds_rules.hpp>

namespace cptrace::reference {

/// Many constraints can share it.
struct LearnedTable {
    /// As `rules::rule_rows` gives them. Throws Error unless they are sound for this table.
    LearnedTable(rules::NumberTable rows, std::span<const Value> rule_rows);

    rules::NumberTable table;
    rules::BoundsRules rules;
    /// Of each rule, for the trace.
    std::vector<std::string> texts;
};

/// It runs the rules on the bounds, and looks the tuple up once all the variables are fixed.
[[nodiscard]] PropagatorPtr learned_table(Vars variables,
                                          std::shared_ptr<const LearnedTable> table);

} // namespace cptrace::reference
