// Finds the most promising candidates: short heats, then combinations, then a final.
#pragma once

#include <cptrace/workflows/tune/arena.hpp>

namespace cptrace::tuning {

struct RacePlan {
    static constexpr std::uint32_t heat_seeds = 50;

    /// One data file. The combinations use it too, with that many seeds from its own on.
    Round heats;
    Round final;
    bool combines = true;
    /// The seconds of the budget that the race must leave, given whether anything beats the base.
    std::function<double(bool)> reserve;
};

/// The proposals go on top of `base`. Gives those that beat it in the final, the best first.
[[nodiscard]] std::vector<Candidate> race(Arena& arena, const Candidate& base,
                                          const Proposals& proposals, const RacePlan& plan);

} // namespace cptrace::tuning
