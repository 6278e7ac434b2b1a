// Searches on several threads, and records one tree.
#pragma once

#include <cptrace/solvers/gecode/search.hpp>

namespace cptrace::gecode {

struct SearchOutcome {
    Search::Ending ending = Search::Ending::exhausted;
    Search::Statistics counts;
    Objective objective;
    std::uint64_t propagations = 0;
    /// As Search gives it.
    std::vector<Decision> solution_path;
    /// A constraint that the Watchdog of a worker had to cut off.
    ConstraintId cut_off = ConstraintId::none;
};

/// `first` is the model that `recorder` has recorded, at the search level or below. The other
/// workers post their own. `monitor.on_solution` is called on any of their threads, one at a time.
[[nodiscard]] SearchOutcome search_in_parallel(PostedModel& first, Recorder& recorder,
                                               Emitter& emitter,
                                               const flatzinc::SolveOptions& options,
                                               flatzinc::SolveMonitor& monitor);

} // namespace cptrace::gecode
