// Holds `tree`, `state` and `why` to Gecode. Each reads the folder's full.cptrace.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

/// `info` is what compare_with_gecode returned, so its counts are the solver's own.
void require_tree_counts(const Workspace& folder, const Json& info);

/// At random nodes, the state must be that of a replay from the first event, and have the domains
/// that Gecode's own search holds there.
void require_true_states(const Workspace& folder, unsigned nodes);

struct WhyTally {
    unsigned by_propagation = 0;
    unsigned by_search = 0;
    /// For each answer whose path has decisions, the share of them that it names.
    std::vector<double> shares;

    [[nodiscard]] std::string text() const;
};

/// Asks about random failures and removals. The constraints and decisions of each answer, alone in
/// a fresh Gecode, must give the same outcome.
void require_sound_answers(const Workspace& folder, unsigned questions, WhyTally& tally,
                           bool with_arguments = true);

} // namespace cptrace::test
