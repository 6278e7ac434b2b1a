// Small FlatZinc models with many kinds of constraint.
#pragma once

#include <cstdint>
#include <string>

namespace cptrace::test {

/// It has one item on each line.
[[nodiscard]] std::string random_flatzinc(std::uint64_t seed);

} // namespace cptrace::test
