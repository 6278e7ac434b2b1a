// What must give for a model to have a solution, and how well its soft constraints can be met.
#pragma once

#include <cptrace/analyzers/inquiry/verification.hpp>

namespace cptrace {

/// A constraint whose comparisons may all be missed by some amount, or a wider declared domain.
struct Concession {
    ModelPiece place;
    double amount = 0;
    /// Of a domain: the variable, `lower` or `upper`, and that bound before and after, unless the
    /// domain was empty.
    std::string variable;
    std::string side;
    std::string old_bound;
    std::string new_bound;
    /// Of a constraint: where the solution misses it.
    std::vector<Breach> misses;
};

struct Relaxation {
    /// There are several only if no one is enough.
    std::vector<Concession> concessions;
    /// Their sum.
    double amount = 0;
    /// Whether no one of the amounts can be smaller.
    bool is_least = false;
    FoundSolution solution;
};

/// One instance of a soft constraint, and how a solution meets it.
struct SoftValue {
    ModelPiece place;
    /// Such as `i = 3`.
    std::string indices;
    /// Its rating or its cost.
    double value = 0;
};

struct SoftOptimum {
    /// Of the solution, which exists if there is a level: its least rating, or its total cost.
    std::optional<double> level;
    /// No solution is better.
    double bound = 0;
    FoundSolution solution;
};

struct SoftTradeoff {
    struct Option {
        /// With its rating or cost in the solution.
        SoftValue wish;
        /// Of all the other wishes so far.
        SoftOptimum without;
    };

    /// The wish that takes the best level past the threshold, and that level.
    SoftValue trigger;
    SoftOptimum with;
    /// Each is one wish to weaken. The later wishes are added with the trigger weakened.
    std::vector<Option> options;
};

struct SoftResult {
    struct Cut {
        double threshold = 0;
        Verdict verdict = Verdict::unknown;
    };

    bool is_weighted = false;
    SoftOptimum best;
    /// Of a fuzzy model: `A1`, `A2` or `A3`, and the thresholds that it tried.
    std::string algorithm;
    std::vector<Cut> cuts;
    /// Of a fuzzy model: a set that cannot all be rated above the bound. Of a weighted one: those
    /// that cost something.
    std::vector<SoftValue> caps;
    bool caps_minimal = false;
    std::optional<double> threshold;
    /// Whether the threshold can be met with no wish at all, and whether all were then added.
    Verdict without_wishes = Verdict::unknown;
    bool tradeoffs_complete = false;
    std::vector<SoftTradeoff> tradeoffs;
};

struct RelaxResult : InquiryResult {
    /// Of the model as it is.
    Verdict verdict = Verdict::unknown;
    /// The smallest first.
    std::vector<Relaxation> relaxations;
    /// The constraints and declarations for which it is not known whether they would help.
    std::vector<ModelPiece> unsettled;
    /// If the model has soft constraints.
    std::optional<SoftResult> soft;
};

} // namespace cptrace
