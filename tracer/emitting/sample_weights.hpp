// How much of the solver's time each look of the Sampler is charged with.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace cptrace {

/// A look comes milliseconds late when the sampler has to wait for a core, and would then outweigh
/// dozens of others. So none is charged more than twice the recent mean, and the next ones pay the
/// rest.
class SampleWeights {
public:
    /// The charge for a look, given the microseconds that the solver has used since the one before.
    [[nodiscard]] std::uint64_t charge(std::uint64_t used) {
        mean_ += (static_cast<double>(used) - mean_) / (mean_ == 0 ? 1 : recent_looks);
        owed_ += used;
        const auto paid = std::min(owed_, static_cast<std::uint64_t>(std::ceil(2 * mean_)));
        owed_ -= paid;
        return paid;
    }

private:
    static constexpr double recent_looks = 32;

    double mean_ = 0;
    std::uint64_t owed_ = 0;
};

} // namespace cptrace
