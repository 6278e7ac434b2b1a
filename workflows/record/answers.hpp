// Passes a search's solutions to MiniZinc's printer, and holds back what a check may yet refute.
#pragma once

#include <cptrace/solvers/minizinc/solution_printer.hpp>
#include <cptrace/workflows/checking/verdict.hpp>

#include <mutex>

namespace cptrace {

class Answers {
public:
    /// With `each`, solutions are shown as they come. Otherwise only the best is, at the end.
    /// `stop` is set if MiniZinc dies.
    Answers(const flatzinc::Instance& instance, bool each, flatzinc::SolutionPrinter::Print show,
            std::atomic<bool>& stop);

    void add(const flatzinc::Solution& solution, const Objective& objective);

    /// As FlatZinc output.
    [[nodiscard]] const std::string& last() const { return last_; }
    /// Any thread may ask.
    [[nodiscard]] Objective objective() const;

    /// In place of `finish`, for a search that has failed: shows its best solution, if it has any.
    void show_held_back();
    /// Shows the rest. What the check has refuted is left out, of the result's `answer` too. If
    /// MiniZinc has failed, that is the last solution as FlatZinc output.
    [[nodiscard]] flatzinc::SolutionPrinter::Result finish(const flatzinc::SolveResult& result,
                                                           const CheckedVerdict& verdict);

private:
    void print(const std::string& solution);

    flatzinc::SolutionWriter writer_;
    bool each_;
    flatzinc::SolutionPrinter::Print show_;
    std::atomic<bool> muted_ = false;
    flatzinc::SolutionPrinter printer_;
    std::string last_;
    bool printed_ = false;
    mutable std::mutex mutex_;
    Objective objective_;
};

} // namespace cptrace
