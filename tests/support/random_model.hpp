// Small FlatZinc models with many kinds of constraint.
#pragma once

#include "random.hpp"

namespace cptrace::test {

/// In a pattern, `x`, `b` and `s` after a `$` are an integer, a Boolean and a set variable, `k` is
/// a small constant, `c` a coefficient, and `d` an integer that differs from the other `d`s.
[[nodiscard]] std::string filled(const std::string& pattern, Random& random, int integers,
                                 int booleans);

/// It has one item on each line.
[[nodiscard]] std::string random_flatzinc(std::uint64_t seed);

} // namespace cptrace::test
