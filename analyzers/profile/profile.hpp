// The result of profiling: what each line, constraint, kind or variable cost.
#pragma once

#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/schema/event.hpp>

#include <algorithm>
#include <cmath>

namespace cptrace {

enum class Grouping : std::uint8_t { line, constraint, kind, variable, inner_line };

inline constexpr std::array<std::string_view, 5> all_grouping_names{"line", "constraint", "kind",
                                                                    "variable", "inner-line"};
/// The first four.
inline constexpr std::array<std::string_view, 4> grouping_names{
    all_grouping_names[0], all_grouping_names[1], all_grouping_names[2], all_grouping_names[3]};

[[nodiscard]] constexpr bool has_lines(Grouping by) {
    return by == Grouping::line || by == Grouping::inner_line;
}

/// The figure that a profile's rows are ranked by, and that their shares are of.
enum class Measure : std::uint8_t { none, seconds, wakeups, reductions, conflicts };

inline constexpr std::array<std::string_view, 5> measure_names{"none", "seconds", "wakeups",
                                                               "reductions", "conflict_share"};

struct Cost {
    /// Sampled processor time, for posting and propagating.
    double seconds = 0;
    /// The part of it that went to the wake-ups counted here.
    double wakeup_seconds = 0;
    std::uint64_t wakeups = 0;
    /// Those that removed a value or failed.
    std::uint64_t useful_wakeups = 0;
    std::uint64_t reductions = 0;
    /// A set's element counts as one, whichever way it is decided. Floats do not count.
    std::uint64_t values_removed = 0;
    std::uint64_t failures = 0;
    /// Of a rule, whose wake-ups are the attempts at it. A firing counts as useful.
    std::uint64_t firings = 0;
    /// An estimate of the part of the copying that is for it. It is not in `seconds`.
    double copying_seconds = 0;
    /// The steps of conflict analysis that it explained. A step that several constraints may have
    /// explained is divided among them.
    double conflict_steps = 0;

    Cost& operator+=(const Cost& other);
};

struct ProfileRow {
    Cost cost;
    /// Of the solver's time without the tracer's, from 0 to 1.
    double time_share = 0;
    /// The constraint's text, the kind, or the variable. For a line: the name that the user gave
    /// to its constraints, if any.
    std::string name;
    /// For a line or a constraint that has a place in the user's files.
    FileId file = FileId::none;
    std::uint32_t line = 0;
    /// Of the items that start on the line.
    std::uint32_t last_line = 0;
    /// For a line or a kind: how many constraints it stands for.
    std::uint64_t constraints = 0;
    /// For a constraint.
    ConstraintId constraint = ConstraintId::none;
    /// For a line: whether a rule stands there.
    bool has_rule = false;
    /// By line: the variables that it makes, and the time that MiniZinc took to compile it.
    std::uint64_t variables = 0;
    double compile_seconds = 0;
    /// By line, its costliest entry in the compile profile.
    std::optional<std::size_t> compiled_line;
};

/// A learning solver's steps of conflict analysis, by what is known of their cause.
struct Learning {
    std::uint64_t conflicts = 0;
    /// A constraint of one line, one of several lines' constraints, or none that could be found.
    std::uint64_t exact_steps = 0;
    std::uint64_t shared_steps = 0;
    std::uint64_t unknown_steps = 0;
    /// An earlier nogood, or one variable's domain. These are no line's, and the shares leave them
    /// out.
    std::uint64_t nogood_steps = 0;
    std::uint64_t domain_steps = 0;

    [[nodiscard]] std::uint64_t steps() const { return exact_steps + shared_steps + unknown_steps; }
    template <class Number>
    [[nodiscard]] double share(Number part) const {
        return steps() > 0 ? static_cast<double>(part) / static_cast<double>(steps()) : 0;
    }
};

struct Profile {
    Grouping by = Grouping::line;
    /// Costliest first: by time, then by wake-ups.
    std::vector<ProfileRow> rows;

    /// Whether the trace has time samples, and propagation events. Without one, those figures
    /// mean nothing.
    bool has_time = false;
    bool has_counts = false;
    /// Whether the counts stop before the time does, because the recording dropped a level.
    bool counts_partial = false;
    std::uint64_t samples = 0;

    /// All the declared constraints, and all the decisions.
    Cost constraints;
    Cost decisions;
    /// The time that no constraint took.
    double search_seconds = 0;
    double copying_seconds = 0;
    double tracing_seconds = 0;
    /// The time in a nested search with no events, whether or not a constraint took it.
    double completion_seconds = 0;
    /// The sum of the squares of the samples' lengths, but for the tracer's.
    double squared_seconds = 0;

    /// Whether the copying is charged to constraints and variables.
    bool has_copying = false;
    std::optional<CompileProfile> compilation;
    /// By line: the lines with no constraint, such as declarations. They are in the model's order.
    std::vector<ProfileRow> other_lines;
    /// Nothing unless the trace has its conflicts' analyses.
    std::optional<Learning> learning;
    /// For a solver that ran as a program of its own: what it cannot give, as a sentence.
    std::string unreported;
    /// Whether it learnt nogoods, but the trace does not say from what.
    bool lacks_analyses = false;

    /// Whether the rows have a share of conflict analysis.
    [[nodiscard]] bool has_conflicts() const { return learning && learning->steps() > 0; }
    [[nodiscard]] double conflict_share(const Cost& cost) const {
        return learning ? learning->share(cost.conflict_steps) : 0;
    }
    /// The time that the shares are of.
    [[nodiscard]] double solver_seconds() const {
        return constraints.seconds + search_seconds + copying_seconds;
    }
    [[nodiscard]] double share(double seconds) const {
        return solver_seconds() > 0 ? seconds / solver_seconds() : 0;
    }
    /// Time if a sample fell in a constraint, and else a count. Without the one or the other, the
    /// rows' times say nothing.
    [[nodiscard]] Measure measure() const {
        return constraints.seconds > 0      ? Measure::seconds
               : constraints.wakeups > 0    ? Measure::wakeups
               : constraints.reductions > 0 ? Measure::reductions
               : has_conflicts()            ? Measure::conflicts
                                            : Measure::none;
    }
    /// Two standard errors of a share. Samples of unequal length count as fewer.
    [[nodiscard]] double margin(double of_share) const {
        return 2 * share(std::sqrt(std::max(0.0, of_share * (1 - of_share)) * squared_seconds));
    }
};

} // namespace cptrace
