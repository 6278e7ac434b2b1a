// Decides at which choice points a search copies its state, and where it recomputes.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>

namespace cptrace::gecode {

inline constexpr const char* copy_distance_setting = "copy-distance";

/// A search that comes back to every choice point needs one copy for each, with recomputation or
/// without. Recomputation saves the copies that are never used, or not for a long time: those of a
/// deep dive, and those that a restart throws away. So the policy copies at every choice point
/// until many copies lie unused, and each backtrack then pays for one more. It goes by counts and
/// not by time, so that a run can be repeated.
class CopyPolicy {
public:
    CopyPolicy(const flatzinc::Model& model, const flatzinc::SolveOptions& options);

    /// The most propagations that may lie between this choice point and the state that it is
    /// recomputed from, or 1 for a copy. `bytes` is the size of a copy, `depth` the number of open
    /// choice points, and `runs` those of all the propagators so far.
    [[nodiscard]] std::size_t distance(std::size_t bytes, std::size_t depth, std::uint64_t runs);
    void backtrack() { unused_ -= unused_ > 0 ? 1 : 0; }

private:
    /// 0 unless the user has chosen one.
    std::size_t fixed_ = 0;
    std::uint64_t unused_ = 0;
    /// What copying at every choice point would have come to.
    double bytes_so_far_ = 0;
};

} // namespace cptrace::gecode
