#include <cptrace/analyzers/diff/diff.hpp>

namespace cptrace {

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
                     {first.profile, second.profile}, most_partings);
}

Diff diff_runs(const std::array<NamedTree, 2>& trees,
               const std::array<std::optional<Profile>, 2>& profiles, std::size_t most_partings) {
    Diff diff{diff_trees(trees[0], trees[1], most_partings)};
    if (const auto& [first, second] = profiles; first && second) {
        diff.lines = diff_lines({*first, trees[0].catalog}, {*second, trees[1].catalog});
        diff.has_time = first->has_time && second->has_time;
        diff.has_counts = first->has_counts && second->has_counts;
    }
    return diff;
}

} // namespace cptrace
