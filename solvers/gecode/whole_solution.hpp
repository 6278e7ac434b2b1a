// Gets every variable's value in a solution that a search has found.
#pragma once

#include <cptrace/solvers/gecode/posted_model.hpp>

#include <chrono>

namespace cptrace::gecode {

/// A search keeps only the variables that it prints, so this takes the solution's decisions again,
/// in `root`: the model's root at its fixpoint, with all its arrays. Gives null if they do not lead
/// to a solution, or not in time.
[[nodiscard]] std::shared_ptr<const flatzinc::Assignment>
whole_solution(const PostedModel& model, std::unique_ptr<ModelSpace> root,
               std::span<const Decision> path, const Objective& objective,
               std::chrono::duration<double> patience);

} // namespace cptrace::gecode
