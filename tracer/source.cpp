#include <cptrace/tracer/source.hpp>

#include <cptrace/schema/tally.hpp>

namespace cptrace {

TreeWalker enter_near(Source& source, EventNumber event) {
    const bool depth_first = source.header().depth_first;
    const TraceIndex* index = depth_first && event > 0 ? source.index() : nullptr;
    const IndexEntry* entry = index != nullptr ? index->entry_for(event) : nullptr;
    return TreeWalker(depth_first, entry != nullptr ? source.seek(*entry) : TreePosition());
}

Summary summary_of(const Source& source, const Tally& tally) {
    return source.summary().value_or(tally.summary(source.header().ports));
}

Summary read_summary(Source& source) {
    Tally tally;
    if (!source.skip_to_end()) {
        for (EventBatch batch; source.next(batch);) {
            tally.add(batch);
        }
    }
    return summary_of(source, tally);
}

} // namespace cptrace
