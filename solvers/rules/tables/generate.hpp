// The minimal rules of a table, after Apt and Monfroy.
#pragma once

#include <cptrace/solvers/rules/tables/table.hpp>

namespace cptrace::rules {

/// A premise fixes variables, or keeps each within a set.
enum class RuleKind : std::uint8_t { equality, membership };

inline constexpr std::size_t most_conclusions = 1'000'000;
inline constexpr std::size_t most_rules_to_thin = 100'000;

/// All the minimal rules that are valid, and whose premise some row meets, one for each premise,
/// with the weakest premises first. That leaves out the rule with no premise, which only removes
/// values that a column does not have. Throws Error past `most_conclusions`, or a few seconds'
/// work.
[[nodiscard]] std::vector<TableRule> generate_rules(const Table& table, RuleKind kind,
                                                    std::size_t most_conditions = most_columns);

/// Drops each conclusion that the rest imply, and each rule that then has none. From any domains,
/// what is left reaches the same fixpoint. Throws Error past `most_rules_to_thin`.
[[nodiscard]] std::vector<TableRule> without_redundant(const Table& table,
                                                       std::vector<TableRule> rules);

/// With the rule that has no premise, if any column lacks a value that another has.
struct RuleCounts {
    std::uint64_t rules = 0;
    std::uint64_t conclusions = 0;
};

[[nodiscard]] RuleCounts count_rules(const Table& table, std::span<const TableRule> rules);

} // namespace cptrace::rules
