// Fits one template to one end of one column.
#pragma once

#include <cptrace/solvers/rules/tables/learning/bounds_rules.hpp>

#include <random>

namespace cptrace::rules {

/// Some domains, and what bounds consistency leaves of them.
struct Example {
    Box box;
    std::optional<Box> wanted;
};

struct FittedRule {
    BoundsRule rule;
    /// The values at that end which bounds consistency removes from the examples, and it does not.
    std::int64_t error = 0;
};

/// The rule is monotone, and keeps every row. It has no term that does not lower its error.
[[nodiscard]] FittedRule fit_rule(const NumberTable& table, std::span<const Example> examples,
                                  std::size_t column, End end, Template form,
                                  std::mt19937_64& random);

} // namespace cptrace::rules
