// Writes tables' rules as a CHR program, for `rules run` and for SWI-Prolog.
#pragma once

#include <cptrace/solvers/rules/tables/generate.hpp>

namespace cptrace::rules {

struct NamedRules {
    /// Of the constraint, as `constraint_name` gives it.
    std::string name;
    Table table;
    std::vector<TableRule> rules;
};

/// A plain Prolog atom that is like this name, and that the program has no other use for.
[[nodiscard]] std::string constraint_name(std::string_view wanted);

/// The names must differ.
[[nodiscard]] std::string chr_program(std::span<const NamedRules> constraints, RuleKind kind);

} // namespace cptrace::rules
