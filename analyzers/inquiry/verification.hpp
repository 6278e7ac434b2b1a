// All that a given solution violates.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/analyzers/inquiry/inquiry.hpp>

namespace cptrace {

struct Breach {
    /// The text of an expression, and that of its value.
    using Named = std::pair<std::string, std::string>;

    struct Comparison {
        /// The side that depends on the solution, how it must compare, and the other side.
        std::string has;
        std::string relation;
        std::string limit;
    };

    /// The constraint or the declaration.
    ModelPiece item;
    /// The part of it that fails, which may be in a predicate. In a global it is the call.
    ModelPiece part;
    /// The predicates that it is in, the outermost first.
    std::vector<std::string> within;
    /// Of the loops around it, the outermost first.
    std::vector<Named> indices;
    std::vector<Named> values;
    /// Parameters that it reads, each with the place that gives its value.
    std::vector<Named> data;
    std::optional<Comparison> comparison;
    /// Such as `x[i + 1] has an index outside the array`, or empty.
    std::string undefined;
    /// By how much a comparison misses, where its two sides are not known. Otherwise empty.
    std::string shortfall;
};

struct Verification : InquiryResult {
    std::string solution_file;
    /// Whether the values are a solution, or can be completed to one.
    Verdict verdict = Verdict::unknown;
    /// The number of variables that were given no value.
    std::size_t open = 0;
    std::vector<Breach> violations;
    /// The constraints that could not be judged.
    std::vector<ModelPiece> unchecked;
    /// Of a partial solution.
    FoundSolution completion;
    /// Why a partial solution cannot be completed, if it violates nothing by itself.
    std::optional<Conflict> conflict;
};

} // namespace cptrace
