#include <cptrace/tracer/copy.hpp>

#include <cptrace/schema/tally.hpp>

namespace cptrace {

Summary copy_trace(Source& source, Sink& sink, const std::function<void(EventNumber)>& on_batch) {
    sink.begin(source.header());
    Tally tally;
    for (EventBatch batch; source.next(batch);) {
        tally.add(batch);
        sink.write(batch);
        if (on_batch) {
            on_batch(batch.first_event + batch.events.size());
        }
    }
    Summary summary = summary_of(source, tally);
    if (!source.damage().empty()) {
        summary.stopped_by = "damage";
        summary.notes.push_back("This is the whole part of a damaged trace: " + source.damage() +
                                ".");
    }
    sink.end(summary);
    return summary;
}

} // namespace cptrace
