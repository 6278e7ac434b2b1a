// Believes a race's winner only if it wins again, on seeds and data that did not choose it.
#pragma once

#include <cptrace/workflows/tune/data_split.hpp>

namespace cptrace::tuning {

struct Confirmed {
    Candidate candidate;
    std::vector<MeasuredGain> gains;
    /// Of its runs here.
    std::uint64_t solutions = 0;
    std::uint64_t solutions_accepted = 0;
};

/// Tries the first few finalists in turn against `base`, while the budget lasts. Adds a note if
/// the first fails. `attempt` picks the seeds.
[[nodiscard]] std::optional<Confirmed> confirm(Arena& arena, const DataSplit& split,
                                               const Candidate& base,
                                               const std::vector<Candidate>& finalists,
                                               std::uint32_t attempt,
                                               std::vector<std::string>& notes);

} // namespace cptrace::tuning
