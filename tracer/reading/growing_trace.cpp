#include <cptrace/tracer/reading/growing_trace.hpp>

#include <cptrace/tracer/binary/format.hpp>
#include <cptrace/tracer/binary/messages.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/reading/peeked_stream.hpp>

namespace cptrace {

bool GrowingTrace::is_growing(const std::filesystem::path& path) {
    if (is_stream(path) || !is_being_written(path)) {
        return false;
    }
    std::unique_ptr<std::istream> stream = open_for_reading(path);
    return peek_opening(stream, binary::magic.size()) == binary::magic;
}

GrowingTrace::GrowingTrace(const std::filesystem::path& path)
    : path_(path), reader_(open_for_reading(path), path.string()) {
    reader_.index_while_reading();
}

bool GrowingTrace::next(EventBatch& batch) {
    bool got = !ended_ && reader_.next(batch);
    if (!got && !ended_) {
        // The writer may finish between the reading and the asking, so it is read once more.
        ended_ = reader_.summary().has_value() || !is_being_written(path_);
        reader_.read_on();
        got = reader_.next(batch);
        ended_ &= !got;
    }
    if (got) {
        tally_.add(batch);
    }
    return got;
}

Summary GrowingTrace::summary() const {
    return summary_of(reader_, tally_);
}

TraceFile GrowingTrace::snapshot() const {
    binary::Index index = reader_.index_so_far();
    index.summary = summary();
    return TraceFile::opened_by([path = path_, index = std::move(index)] {
        auto reader = std::make_unique<binary::Reader>(open_for_reading(path), path.string());
        reader->assume_index(index);
        return reader;
    });
}

} // namespace cptrace
