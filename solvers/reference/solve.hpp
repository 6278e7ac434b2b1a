// Solves a FlatZinc model on the reference solver, and records it.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/reference/kernel/recorder.hpp>

namespace cptrace::reference {

/// For Toolchain::library: MiniZinc must compile a model for this solver with it.
inline constexpr std::string_view minizinc_library = "reference";

struct Options {
    Family profile = Family::event;
    /// One of `schedule_names`.
    std::string schedule = "fifo";
    /// As in SearchPlan.
    std::uint64_t shave_every = 0;
    /// One of `strategy_names`, or empty for the queue.
    std::string strategy;
};

/// The header of the trace that `solve` emits for these arguments.
[[nodiscard]] Header make_header(const flatzinc::Instance& instance,
                                 const flatzinc::SolveOptions& options, const Options& own = {});

/// The search is the same at every level of recording. The caller finishes the emitter, with the
/// result's summary. Throws Error for a model that the solver cannot take.
[[nodiscard]] flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                                          const flatzinc::SolveOptions& options, Emitter& emitter,
                                          flatzinc::SolveMonitor& monitor, const Options& own = {});

} // namespace cptrace::reference
