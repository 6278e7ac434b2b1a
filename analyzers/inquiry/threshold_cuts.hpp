// The best level of a fuzzy problem, through a series of crisp ones (Bistarelli, Rossi and Pilan).
#pragma once

#include <cptrace/analyzers/inquiry/relaxation.hpp>

#include <array>
#include <functional>

namespace cptrace {

/// The first halves an interval, and the second goes on from each solution's own level. Both end at
/// a precision of 0.1. The third is the second, taken to a proof.
enum class CutAlgorithm : std::uint8_t { a1, a2, a3 };
inline constexpr std::array<std::string_view, 3> cut_algorithm_names{"A1", "A2", "A3"};

struct CutAnswer {
    Verdict verdict = Verdict::unknown;
    /// Of the solution.
    double level = 0;
};

struct CutSearch {
    /// The best level is in this interval, which is a point if it is proved.
    double low = 0;
    double high = 1;
    /// Whether any solution has a level above 0.
    Verdict verdict = Verdict::unknown;
    std::vector<SoftResult::Cut> cuts;
};

/// `cut` looks for a solution in which every rating is above a threshold. An unknown answer ends
/// it.
[[nodiscard]] CutSearch search_by_cuts(CutAlgorithm algorithm,
                                       const std::function<CutAnswer(double)>& cut);

} // namespace cptrace
