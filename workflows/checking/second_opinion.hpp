// Asks a second back end for a solution that the first says does not exist.
#pragma once

#include <cptrace/solvers/backends.hpp>
#include <cptrace/solvers/flatzinc/solution.hpp>

#include <chrono>

namespace cptrace {

/// That a model has no solution, or none that is better than some objective.
struct Denial {
    /// The one that denies it.
    const Backend& backend;
    const flatzinc::Instance& instance;
    /// What the instance was compiled from, or empty if that is not known.
    const flatzinc::ModelRequest& request;
    const flatzinc::Toolchain& toolchain;
    std::optional<std::int64_t> better_than;
    /// How long it took to come to that, with the compilation.
    std::chrono::duration<double> effort{0};
};

struct SecondOpinion {
    Checked checked = Checked::unchecked;
    /// If it is unchecked: a variable with no bounds, whose values beyond the solver's range might
    /// refute it. Otherwise none.
    VariableId held = VariableId::none;

    // If it is refuted: the counter-example, which has passed `check_solution`.

    /// The compilation that it is a solution of, unless that is the instance itself.
    std::unique_ptr<flatzinc::Instance> recompiled;
    std::shared_ptr<const flatzinc::Assignment> solution;
    Objective objective;
};

/// The back end's checker gets the same FlatZinc if it can take it, and otherwise the model
/// compiled with its own library. It has a tenth of the effort or half a second, and more if a
/// variable was held to the first solver's range. Setting `stop` ends it. With no checker, it stays
/// unchecked.
[[nodiscard]] SecondOpinion ask_second_solver(const Denial& denial, const std::atomic<bool>& stop);

} // namespace cptrace
