#include <cptrace/analyzers/diff/diff.hpp>

#include <cptrace/schema/outside_solver.hpp>

namespace cptrace {
namespace {

/// A satisfaction problem that stops at its solutions is done, unless the other run has more.
bool is_cut_short(const TraceInfo& own, const TraceInfo& other) {
    const Summary& summary = own.summary;
    if (own.complete && summary.stopped_by == "solution-limit") {
        return own.header.goal != Goal::satisfy || summary.solutions < other.summary.solutions;
    }
    return !own.complete || !summary.stopped_by.empty();
}

bool is_treeless(const Header& header) {
    return !header.ports.contains(Port::choice_point) && !unreported(header).empty();
}

} // namespace

PortSet RunBuilder::needs() const {
    return is_treeless(source_.header()) ? PortSet() : tree_.needs();
}

RunBuilder::RunBuilder(const Source& source) : source_(source), tree_(source) {
    if (!source.header().ports.contains(profiler_.emplace(source, Grouping::line).needs())) {
        profiler_.reset();
    }
}

void RunBuilder::consume(const EventBatch& batch) {
    tree_.consume(batch);
    if (profiler_) {
        profiler_->consume(batch);
    }
}

Run RunBuilder::take(TraceInfo info) {
    return {std::move(info), &source_.catalog(), tree_.take(),
            profiler_ ? std::optional(profiler_->result()) : std::nullopt};
}

Diff diff_runs(const Run& first, const Run& second, std::size_t most_partings) {
    return diff_runs({NamedTree{first.tree, *first.catalog}, {second.tree, *second.catalog}},
                     {first.profile, second.profile}, {first.info, second.info}, most_partings);
}

Diff diff_runs(const std::array<NamedTree, 2>& trees,
               const std::array<std::optional<Profile>, 2>& profiles, std::size_t most_partings) {
    const TraceInfo finished{.complete = true};
    return diff_runs(trees, profiles, {finished, finished}, most_partings);
}

Diff diff_runs(const std::array<NamedTree, 2>& trees,
               const std::array<std::optional<Profile>, 2>& profiles,
               const std::array<TraceInfo, 2>& infos, std::size_t most_partings) {
    Diff diff{diff_trees(trees[0], trees[1], most_partings)};
    diff.cut_short = {is_cut_short(infos[0], infos[1]), is_cut_short(infos[1], infos[0])};
    diff.per_node = (diff.cut_short[0] || diff.cut_short[1]) && infos[0].summary.nodes > 0 &&
                    infos[1].summary.nodes > 0 && unreported(infos[0].header).empty() &&
                    unreported(infos[1].header).empty();
    bool has_lines = true;
    for (std::size_t side = 0; side < 2; ++side) {
        const bool unfinished = infos.at(side).is_partly_compiled();
        has_lines = has_lines && !unfinished;
        diff.unsearched.at(side) =
            unfinished || infos.at(side).summary.stopped_by == "compile-only";
        if (const auto& profile = profiles.at(side); profile && profile->solver_seconds() > 0) {
            diff.solver_seconds.at(side) = profile->solver_seconds();
        }
        diff.treeless.at(side) = is_treeless(infos.at(side).header);
        if (const auto& profile = profiles.at(side); profile && profile->has_conflicts()) {
            diff.learning.at(side) = profile->learning;
        }
        if (diff.per_node) {
            diff.divisors.at(side) = static_cast<double>(infos.at(side).summary.nodes);
        }
    }
    if (const auto& [first, second] = profiles; first && second && has_lines) {
        diff.lines =
            diff_lines({*first, trees[0].catalog}, {*second, trees[1].catalog}, diff.divisors);
        diff.has_time = diff.solver_seconds[0] && diff.solver_seconds[1];
        diff.has_compile_time = both_compiled(*first, *second);
        diff.has_counts = first->has_counts && second->has_counts && !first->counts_partial &&
                          !second->counts_partial && diff.both_searched();
    }
    return diff;
}

} // namespace cptrace
