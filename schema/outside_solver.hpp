// How a trace tells of a solver that ran as a program of its own, and so gave only some figures.
#pragma once

#include <cptrace/schema/header.hpp>

#include <optional>

namespace cptrace {

/// The name of a header's option that says what the solver cannot give, as a sentence.
inline constexpr std::string_view unreported_option = "unreported";

/// That sentence, or empty.
[[nodiscard]] std::string unreported(const Header& header);

/// Statistics of a summary, which say that its count of nodes or of failures is not known.
inline const Property unknown_nodes{"nodes_known", "false"};
inline const Property unknown_failures{"failures_known", "false"};

/// The name of a summary's statistic that no solution's objective is better than.
inline constexpr std::string_view bound_statistic = "objective_bound";

/// Adds that statistic, if the bound is known and the search has not come to its end.
inline void add_root_bound(Summary& summary, const Objective& bound) {
    if (bound.index() != 0 && !summary.stopped_by.empty()) {
        summary.statistics.push_back({std::string(bound_statistic), objective_text(bound)});
    }
}

/// The name of the statistic that holds the last solution, as MiniZinc's JSON output mode gives it.
inline constexpr std::string_view solution_statistic = "last_solution";
/// Those of its variables and elements that the compiler has fixed, as such an object on each line.
/// Any other line is the name of a variable that the solution lacks.
inline constexpr std::string_view constants_statistic = "fixed_by_compiler";

/// A summary's `stopped_by` if the solver crashed or printed nonsense, if it ended for a reason of
/// its own, and if its connection closed in the middle of the search.
inline constexpr std::string_view stopped_by_failure = "solver-failure";
inline constexpr std::string_view stopped_by_solver = "solver";
inline constexpr std::string_view stopped_by_disconnect = "disconnect";

/// The best objective and the bound on it, as an annotation's text.
struct Progress {
    /// By the clock, since the search began.
    double seconds = 0;
    Objective objective;
    /// No solution is better than this.
    Objective bound;

    /// Such as `progress 0.250000 12 -`.
    [[nodiscard]] std::string text() const;
    /// Nothing for any other text.
    [[nodiscard]] static std::optional<Progress> read(std::string_view text);

    bool operator==(const Progress&) const = default;
};

/// Empty unless the text is a finite number.
[[nodiscard]] Objective objective_in(std::string_view text);

} // namespace cptrace
