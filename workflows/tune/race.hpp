// Finds the most promising candidates: short heats, then combinations, then a final.
#pragma once

#include <cptrace/workflows/tune/arena.hpp>

namespace cptrace::tuning {

struct RacePlan {
    /// The heats and the combinations are on the first data file, with the first seed.
    Round heats;
    Round final;
    /// What the race may take.
    double seconds = 0;
    /// What it may take more while nothing beats the base.
    double spare_seconds = 0;
};

/// The proposals go on top of `base`. Gives those that beat it in the final, the best first.
[[nodiscard]] std::vector<Candidate> race(Arena& arena, const Candidate& base,
                                          const Proposals& proposals, const RacePlan& plan);

} // namespace cptrace::tuning
