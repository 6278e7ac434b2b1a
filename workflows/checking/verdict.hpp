// Checks what a solver says of a model before it is stated as fact.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/workflows/checking/second_opinion.hpp>

namespace cptrace {

struct CheckedVerdict {
    Checked checked = Checked::unchecked;
    /// What is wrong, or what is left open. Empty if there is nothing to add.
    std::string note;
    bool depends_on_range = false;
    /// Whether the solver's own last solution is no solution.
    bool false_solution = false;

    /// A solution that the solver missed: as FlatZinc output of the instance that was checked, or
    /// else as the model prints it. At most one of the two is set.
    std::optional<std::string> missed_flatzinc;
    std::optional<std::string> missed_answer;
    Objective missed_objective;
    /// The variable whose value beyond the solver's range refutes it, or may do so: its name, and
    /// its place as `Instance::place` gives it.
    std::string beyond_name;
    std::string beyond_place;

    /// Puts right a summary's status and objective, and adds the rest.
    void amend(Summary& summary) const;
};

/// Passes FlatZinc output through the model's output item, which can be done once for an instance.
/// If that fails, as it may with constraints taken out, the text stays as it is.
[[nodiscard]] std::string as_the_model_prints(const flatzinc::Instance& instance,
                                              const std::string& text);

/// Has the back end's checker confirm what it denies. If that is refuted, the note names the value
/// beyond the solver's range, or the constraint that it propagates wrongly.
[[nodiscard]] CheckedVerdict check_denial(const Denial& denial, const std::atomic<bool>& stop);

/// Tests the last solution of a search, and then any proof. `run` says what was solved, and its
/// `better_than` is not read. `printed` is the FlatZinc output that the solution must have.
[[nodiscard]] CheckedVerdict check_result(Denial run, const flatzinc::SolveResult& result,
                                          const std::string& printed,
                                          const std::atomic<bool>& stop);

} // namespace cptrace
