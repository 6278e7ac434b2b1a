// Tells a real change in speed from noise.
#pragma once

#include <span>

namespace cptrace {

/// Takes the logarithm of each pair's speed-up. Gives 1 or -1 if the 99% confidence interval of
/// their mean lies wholly beyond a change of 10%, and otherwise 0.
[[nodiscard]] int sign_beyond_noise(std::span<const double> logarithms);

} // namespace cptrace
