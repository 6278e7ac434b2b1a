// The solution that is nearest to an old one.
#pragma once

#include <cptrace/analyzers/inquiry/inquiry.hpp>

namespace cptrace {

struct Repair : InquiryResult {
    struct Change {
        /// Such as `start[3]`, and its values in MiniZinc.
        std::string name;
        std::string from;
        std::string to;
    };

    std::string old_file;
    /// `exact` or `bounded`.
    std::string method;
    /// Whether the model has a solution at all.
    Verdict verdict = Verdict::unknown;
    /// A part of one if some variables are unassigned. Nothing else is set unless it exists.
    FoundSolution solution;
    /// The variables that have a value in both, and not the same.
    std::vector<Change> changed;
    /// The number that have a value in the old one.
    std::size_t compared = 0;
    std::size_t assigned = 0;
    std::vector<std::string> unassigned;
    /// Whether no other assigns more variables, and none that assigns as many changes fewer.
    bool is_best = false;
    /// No whole solution changes fewer.
    std::size_t least_distance = 0;
};

} // namespace cptrace
