#include <cptrace/tracer/source.hpp>

#include <cptrace/schema/tally.hpp>

namespace cptrace {

Summary read_summary(Source& source) {
    Tally tally;
    if (!source.skip_to_end()) {
        for (EventBatch batch; source.next(batch);) {
            tally.add(batch);
        }
    }
    return source.summary().value_or(tally.summary(source.header().ports));
}

} // namespace cptrace
