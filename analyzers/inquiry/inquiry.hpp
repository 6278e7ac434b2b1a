// What the answers of `verify`, `relax` and `repair` have in common.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>

namespace cptrace {

/// Values for the variables that have no definition. Both texts are empty if there is no solution.
struct FoundSolution {
    std::string dzn;
    /// One object, as MiniZinc's JSON output mode has it.
    std::string json;

    [[nodiscard]] bool exists() const { return !json.empty(); }
};

struct InquiryResult {
    /// The main file.
    std::string model;
    /// `time-limit`, `interrupt`, or empty if all the work was done.
    std::string stopped_by;
    std::uint64_t solves = 0;
    /// Sentences on what was left out or assumed.
    std::vector<std::string> notes;
};

} // namespace cptrace
