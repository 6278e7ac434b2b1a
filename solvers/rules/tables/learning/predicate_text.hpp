// Writes a table and its learned rules as a MiniZinc predicate.
#pragma once

#include <cptrace/solvers/rules/tables/learning/bounds_rules.hpp>

namespace cptrace::rules {

/// A MiniZinc identifier that is like this name, and is no keyword.
[[nodiscard]] std::string identifier_like(std::string_view name);
/// The same for each, and all different.
[[nodiscard]] std::vector<std::string> identifiers_like(std::span<const std::string> names);

/// The names must be such identifiers.
[[nodiscard]] std::string predicate_text(const std::string& name,
                                         std::span<const std::string> columns,
                                         const NumberTable& table, const BoundsRules& rules);

} // namespace cptrace::rules
