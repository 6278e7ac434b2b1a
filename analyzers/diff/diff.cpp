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
    Diff diff{
        diff_trees({first.tree, *first.catalog}, {second.tree, *second.catalog}, most_partings)};
    if (first.profile && second.profile) {
        diff.lines =
            diff_lines({*first.profile, *first.catalog}, {*second.profile, *second.catalog});
        diff.has_time = first.profile->has_time && second.profile->has_time;
        diff.has_counts = first.profile->has_counts && second.profile->has_counts;
    }
    return diff;
}

} // namespace cptrace
