// Tells a real change in speed from noise.
#pragma once

#include <span>

namespace cptrace {

/// Takes the logarithm of each pair's speed-up. Gives 1 or -1 if the 99% confidence interval of
/// their mean lies wholly beyond a change of 10%, and otherwise 0.
[[nodiscard]] int sign_beyond_noise(std::span<const double> logarithms);

/// A sign test: whether a fair coin would do as well in at most 1 of 16 tries, as with 4 wins to 0.
[[nodiscard]] bool wins_beyond_chance(std::size_t wins, std::size_t losses);

} // namespace cptrace
