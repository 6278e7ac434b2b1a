// One run of a bench: a model on a data file, with a solver and a seed.
#pragma once

#include <cptrace/schema/header.hpp>

#include <optional>

namespace cptrace {

/// What is compared: a model on a solver.
struct Contender {
    std::string model;
    std::string solver;

    auto operator<=>(const Contender&) const = default;
};

struct BenchRun {
    struct Improvement {
        double seconds = 0;
        /// Empty for a satisfaction problem.
        Objective objective;
    };
    struct Line {
        std::string file;
        std::uint32_t line = 0;
        std::string text;
        double seconds = 0;
    };

    Contender contender;
    /// Empty if there is no data file.
    std::string data;
    std::uint32_t seed = 0;

    /// If it is not empty, the run has failed, and the rest is not known.
    std::string error;
    Goal goal = Goal::satisfy;
    Status status = Status::unknown;
    Objective objective;
    std::string stopped_by;
    Checked checked = Checked::unchecked;
    std::optional<std::uint64_t> nodes;
    std::optional<std::uint64_t> failures;
    /// The solver's processor time, without the compiling. All other times are in it too.
    double cpu_seconds = 0;
    /// MiniZinc's, which may be that of an earlier run.
    std::optional<double> compile_seconds;
    /// Its solutions, in order. Of very many, only some are kept.
    std::vector<Improvement> improvements;
    /// The costliest lines, and the sampled time that they are a part of.
    std::vector<Line> lines;
    double sampled_seconds = 0;
    /// Of a changed model: all its solutions, and those that the original is known to accept.
    std::uint64_t solutions = 0;
    std::uint64_t solutions_accepted = 0;
    /// Of such a run too: all of its time, by the clock.
    double wall_seconds = 0;

    /// Keeps the first and the latest, and drops every second one between them when there are many.
    void add_improvement(Improvement latest);

    [[nodiscard]] bool has_solution() const {
        return status == Status::satisfiable || status == Status::optimal;
    }
    /// Whether it found all that the goal asks for, or proved that there is no solution.
    [[nodiscard]] bool is_solved() const {
        return status >= Status::optimal || (goal == Goal::satisfy && has_solution());
    }
};

/// Not a number for an empty one.
[[nodiscard]] double value_of(const Objective& objective);
/// Floats count as equal within a millionth of their size.
[[nodiscard]] bool is_better(Goal goal, const Objective& one, const Objective& other);

} // namespace cptrace
