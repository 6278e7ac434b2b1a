// Holds a recording to what Gecode's own FlatZinc front end does with the same model.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

struct Comparison {
    /// The model, its data and any `-D`.
    Arguments model;
    /// For a satisfaction problem.
    bool all_solutions = false;
    std::uint64_t node_limit = 0;
    /// cptrace's own. With more than 1, the search must not count failures.
    unsigned copy_distance = 1;
};

/// Records the model as full.cptrace, and requires that:
/// - the trace passes `check`;
/// - the three levels and `fzn-gecode -c-d 1` count the same nodes, failures and solutions;
/// - the domains rebuilt at each solution are the solution that cptrace and fzn-gecode print.
/// Returns the trace's `info`, with fzn-gecode's count of propagations as `gecode_propagations`.
Json compare_with_gecode(Workspace& folder, const Comparison& comparison);

} // namespace cptrace::test
