// Solves a FlatZinc model on Gecode, and records it.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/tracer/emitter.hpp>

namespace cptrace::gecode {

/// The values of Gecode's integer variables.
inline constexpr Range integer_range{-2'147'483'646, 2'147'483'646};

/// The header of the trace that `solve` emits for these arguments.
[[nodiscard]] Header make_header(const flatzinc::Instance& instance,
                                 const flatzinc::SolveOptions& options);

/// Searches as `fzn-gecode -c-d 1` does, at every level of recording. The caller finishes the
/// emitter, with the result's summary. Throws Error for a model that Gecode cannot take.
[[nodiscard]] flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                                          const flatzinc::SolveOptions& options, Emitter& emitter,
                                          flatzinc::SolveMonitor& monitor);

} // namespace cptrace::gecode
