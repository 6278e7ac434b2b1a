// Finds the most promising candidates: short heats, then combinations, then a final.
#pragma once

#include <cptrace/workflows/tune/arena.hpp>

namespace cptrace::tuning {

struct RacePlan {
    /// The heats and the combinations are on the first data file, with the first seed.
    Round heats;
    Round final;
    /// The seconds of the budget that the race must leave, given whether anything beats the base.
    std::function<double(bool)> reserve;
};

/// The proposals go on top of `base`. Gives those that beat it in the final, the best first.
[[nodiscard]] std::vector<Candidate> race(Arena& arena, const Candidate& base,
                                          const Proposals& proposals, const RacePlan& plan);

} // namespace cptrace::tuning
