// Packs events into the columns of a chunk.
#pragma once

#include <cptrace/tracer/binary/compression.hpp>
#include <cptrace/tracer/binary/messages.hpp>
#include <cptrace/tracer/binary/varint.hpp>

namespace cptrace::binary {

class ChunkEncoder {
public:
    /// `events` are some of the batch's own. Throws Error at an event that the format cannot hold.
    void add(const EventBatch& batch, std::span<const Event> events);
    void add(const Sample& sample);

    [[nodiscard]] std::uint32_t events() const { return state_.events; }
    [[nodiscard]] bool empty() const { return events() == 0 && bytes() == 0; }
    /// Whether the chunk should end now to stay well within the format's limits.
    [[nodiscard]] bool full() const;
    [[nodiscard]] std::uint64_t lowest_node() const { return state_.lowest_node; }
    [[nodiscard]] std::uint64_t highest_node() const { return state_.highest_node; }

    /// Compresses the columns, and starts a new chunk.
    [[nodiscard]] Chunk finish(Compressor& compressor);

private:
    class Packer;

    struct Buffer {
        std::vector<std::uint8_t> bytes;
        std::size_t size = 0;
        /// In the chunk before.
        bool has_few_repeats = false;

        /// Makes room for `more` bytes, and returns where they go.
        std::uint8_t* reserve(std::size_t more);
        void advance_to(const std::uint8_t* end) { size = end - bytes.data(); }
    };

    /// All that the coding of one event takes from the earlier events of its chunk.
    struct State {
        std::uint32_t events = 0;
        ConstraintCoder constraints;
        std::uint64_t constraint = UINT64_MAX;
        std::uint32_t variable = 0;
        std::uint64_t node = 0;
        std::uint64_t lowest_node = UINT64_MAX;
        std::uint64_t highest_node = 0;
        EventNumber sample_event = 0;
        std::uint32_t samples = 0;
        std::size_t extra_bytes = 0;
    };

    [[nodiscard]] std::size_t bytes() const;
    Buffer& column(Column id) { return columns_[number(id)]; }

    std::array<Buffer, column_count> columns_;
    std::vector<Extra> extras_;
    State state_;
};

} // namespace cptrace::binary
