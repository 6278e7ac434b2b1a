// Unpacks the columns of a chunk into batches of events.
#pragma once

#include <cptrace/tracer/binary/compression.hpp>
#include <cptrace/tracer/binary/messages.hpp>
#include <cptrace/tracer/binary/tree_position.hpp>
#include <cptrace/tracer/binary/varint.hpp>

namespace cptrace::binary {

/// Its functions throw Malformed.
class ChunkDecoder {
public:
    struct Buffers {
        std::vector<Event> events;
        std::vector<Range> ranges;
    };

    void open(const Chunk& chunk, Decompressor& decompressor);
    /// Returns false when the chunk is used up.
    bool next(EventBatch& batch) { return next(batch, buffers_); }
    /// The batch lasts until the buffers are used again, or another chunk is opened.
    bool next(EventBatch& batch, Buffers& buffers);
    /// At least.
    [[nodiscard]] std::size_t batches_left() const;
    /// At the start of the open chunk, if it has one.
    [[nodiscard]] TreePosition position() const;
    /// Before the first chunk: their column is then neither decompressed nor read.
    void skip_values() { skips_values_ = true; }
    /// Drops what is left of the chunk.
    void close();

private:
    class Unpacker;

    struct State {
        ColumnCursor ports;
        ColumnCursor constraints;
        ColumnCursor variables;
        ColumnCursor details;
        ColumnCursor values;
        ColumnCursor nodes;
        ColumnCursor numbers;
        ConstraintCoder coder;
        std::uint64_t constraint = UINT64_MAX;
        std::uint32_t variable = 0;
        std::uint64_t node = 0;
    };

    void decode_samples();
    void take_samples(EventBatch& batch);
    [[nodiscard]] ColumnCursor cursor(Column id) const {
        return ColumnCursor(columns_[number(id)]);
    }

    std::array<std::string, column_count> columns_;
    State state_;
    EventNumber next_event_ = 0;
    std::uint32_t events_left_ = 0;
    std::uint32_t worker_ = 0;
    bool skips_values_ = false;

    Buffers buffers_;
    std::vector<Extra> extras_;
    std::size_t extras_used_ = 0;
    std::vector<Sample> samples_;
    std::size_t samples_used_ = 0;
};

} // namespace cptrace::binary
