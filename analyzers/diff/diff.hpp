// Two runs side by side: of one model, of an edited model, or on two solvers.
#pragma once

#include <cptrace/analyzers/diff/line_diff.hpp>
#include <cptrace/analyzers/diff/tree_diff.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/analyzers/tree/tree_builder.hpp>

namespace cptrace {

/// What one pass over a trace gives for a comparison.
struct Run {
    TraceInfo info;
    /// The source's.
    const Catalog* catalog = nullptr;
    TreeIndex tree;
    /// By line, unless the trace has nothing to profile.
    std::optional<Profile> profile;
};

/// Builds the tree and, if the trace has the ports for it, the profile.
class RunBuilder final : public Analyzer {
public:
    /// The source must outlive the result.
    explicit RunBuilder(const Source& source);

    /// The tree's ports, unless the solver is known to have none.
    [[nodiscard]] PortSet needs() const override;
    void consume(const EventBatch& batch) override;
    [[nodiscard]] Run take(TraceInfo info);

private:
    const Source& source_;
    TreeBuilder tree_;
    std::optional<Profiler> profiler_;
};

struct Diff {
    TreeDiff trees;
    /// Empty unless both runs have a profile.
    std::vector<LineChange> lines;
    /// Whether both have those figures.
    bool has_time = false;
    bool has_counts = false;
    /// Whether each run ended before its search did, by a limit, an interrupt or damage.
    std::array<bool, 2> cut_short{};
    /// The sampled time in each run's solver, without the recording.
    std::array<std::optional<double>, 2> solver_seconds;
    /// What each run's figures are divided by before they are compared: its nodes if either run
    /// was cut short, since one that got less far would otherwise look cheaper, and else 1.
    std::array<double, 2> divisors{1, 1};
    /// Whether those are the nodes. They are not if a run has none.
    bool per_node = false;
    /// Whether the lines have their compile times, which are never per node.
    bool has_compile_time = false;
    /// Whether each run ended with or during its compilation. The trees and the counts then say
    /// nothing.
    std::array<bool, 2> unsearched{};
    /// Whether each run's solver does not report its tree.
    std::array<bool, 2> treeless{};
    /// Of each run that has them: the steps of conflict analysis that the lines' shares are of.
    std::array<std::optional<Learning>, 2> learning;

    [[nodiscard]] bool both_searched() const { return !unsearched[0] && !unsearched[1]; }
    [[nodiscard]] bool compares_trees() const {
        return both_searched() && !treeless[0] && !treeless[1];
    }
    /// A line's share of one run's conflict analysis.
    [[nodiscard]] std::optional<double> conflict_share(const LineChange& line,
                                                       std::size_t side) const {
        const std::optional<Learning>& steps = learning.at(side);
        return steps ? std::optional(steps->share(line.cost(side).conflict_steps)) : std::nullopt;
    }
    /// The same of its time. It is given only if the other run has no time to compare it with.
    [[nodiscard]] std::optional<double> time_share(const LineChange& line, std::size_t side) const {
        const std::optional<double>& whole = solver_seconds.at(side);
        return whole && !has_time ? std::optional(line.cost(side).seconds / *whole) : std::nullopt;
    }
};

[[nodiscard]] Diff diff_runs(const Run& first, const Run& second, std::size_t most_partings);
/// The profiles are by line.
[[nodiscard]] Diff diff_runs(const std::array<NamedTree, 2>& trees,
                             const std::array<std::optional<Profile>, 2>& profiles,
                             const std::array<TraceInfo, 2>& infos, std::size_t most_partings);
/// The same, for runs that both finished.
[[nodiscard]] Diff diff_runs(const std::array<NamedTree, 2>& trees,
                             const std::array<std::optional<Profile>, 2>& profiles,
                             std::size_t most_partings);

} // namespace cptrace
