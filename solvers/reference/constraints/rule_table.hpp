// A table that is propagated by its membership rules.
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/rules/tables/scheduler.hpp>

namespace cptrace::reference {

/// The rules of a table, without the redundant ones. Many constraints can share them.
struct TableRules {
    /// `cells` has one tuple after the other. Throws Error past the limits of rule generation.
    TableRules(std::span<const Value> cells, std::size_t arity);

    rules::Table table;
    /// By column, in the table's order.
    std::vector<std::vector<Value>> values;
    std::vector<rules::TableRule> list;
    std::shared_ptr<const rules::RuleIndex> index;
};

/// Domain consistent. In a trace, each reduction names its rule.
[[nodiscard]] PropagatorPtr table_by_rules(Vars variables, std::shared_ptr<const TableRules> rules);

} // namespace cptrace::reference
