// Finds the smallest concessions that give a model a solution, or the best level of its soft
// constraints.
#pragma once

#include <cptrace/analyzers/inquiry/threshold_cuts.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace {

struct RelaxRequest : InquiryRequest {
    /// The constraints and declarations that never give, and the only ones that may. See
    /// `items_named`.
    std::vector<std::string> hard;
    std::vector<std::string> soft;
    CutAlgorithm cuts = CutAlgorithm::a3;
    /// The least level, or the greatest cost, that is good enough.
    std::optional<double> threshold;
};

/// Throws Error for a faulty model.
[[nodiscard]] RelaxResult relax(const RelaxRequest& request);

} // namespace cptrace
