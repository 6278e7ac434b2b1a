// Searches for any one solution.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>
#include <cptrace/solvers/backend.hpp>

namespace cptrace {

struct FirstSolution {
    Verdict verdict = Verdict::unknown;
    /// As FlatZinc output.
    std::string output;
};

/// A model's own search may suit it badly once it is edited. So if that takes more than a moment,
/// the solver's default search runs beside it, unless it is being recorded in a sink. Throws Error.
[[nodiscard]] FirstSolution first_solution(const Backend& backend,
                                           const flatzinc::Instance& instance,
                                           ModelSolver::Duration patience,
                                           const std::atomic<bool>& stop, Sink* sink = nullptr);

} // namespace cptrace
