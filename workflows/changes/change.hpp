// A change to a model's text or to the way that it is run, and sets of them.
#pragma once

#include <cptrace/analyzers/tune/tuning.hpp>
#include <cptrace/workflows/changes/edits.hpp>

#include <set>

namespace cptrace::tuning {

struct Change : ModelChange {
    /// Two changes with the same slot are alternatives. Edits at one place follow the slots' order.
    std::string slot;
    std::vector<Edit> edits;
    /// Library files, and items that go before the solve item. Each is added once.
    std::set<std::string> includes;
    std::vector<std::string> items;
    /// Whether it leaves every constraint and domain as it is.
    bool is_only_search = false;
    /// Whether it changes the choice of variable or value in the model's own search.
    bool is_choice = false;
    /// Whether it chooses values at random, so that each seed and each restart is another search.
    bool is_random = false;
    bool leaves_search_to_solver = false;

    std::vector<std::string> compiler_flags;
    bool free_search = false;
    /// Empty is the user's own.
    std::string solver;
};

/// By slot. The original has no changes.
struct Candidate {
    std::vector<Change> changes;

    /// These changes, in place of any that have the same slots.
    [[nodiscard]] Candidate with(const Candidate& more) const;
    /// Equal only for equal candidates.
    [[nodiscard]] std::string description() const;
    [[nodiscard]] bool any(bool ModelChange::*property) const;
    [[nodiscard]] bool is_only_search() const;
};

struct Proposals {
    /// Each is tried on the original, the most promising first.
    std::vector<Candidate> starts;
    /// Each is tried on top of the best so far.
    std::vector<Candidate> refinements;
    /// Why something is not proposed.
    std::vector<std::string> notes;

    /// For changes that do not depend on each other: all together, and the first few alone.
    void add_together_and_alone(const std::vector<Change>& changes);
};

} // namespace cptrace::tuning
