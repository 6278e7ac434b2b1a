// Finds what MiniZinc would half-reify wrongly.
#pragma once

#include <cstdint>
#include <string_view>

namespace cptrace::flatzinc {

/// MiniZinc compiles the body of a Boolean function that is marked `promise_total` as if its value
/// were always wanted true. With half-reified constraints, `not f(x)` then allows any x. The
/// library defines `~=` and `~!=` so too, and 2.10 does the same to the arguments of `xorall` and
/// `iffall`. Returns the first line of a model that has one of these, or 0.
[[nodiscard]] std::uint32_t first_unsafe_to_halve(std::string_view text);

} // namespace cptrace::flatzinc
