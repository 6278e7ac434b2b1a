#include <cptrace/tracer/binary/chunk_encoder.hpp>

#include <fmt/format.h>

namespace cptrace::binary {
namespace {

constexpr int zstd_level = 3;
/// Where a column has few repeats, looking for them would hold the solver up and gain little.
constexpr int hasty_zstd_level = 1;
constexpr std::size_t least_hasty_bytes = 32768;
constexpr std::size_t good_ratio = 4;

} // namespace

/// Holds the cursors and the coding state by value for one run of events, so that they can stay in
/// registers: a byte written through a cursor could otherwise change any of them.
class ChunkEncoder::Packer {
public:
    Packer(ChunkEncoder& encoder, std::size_t events)
        : encoder_(encoder), state_(encoder.state_),
          ports_(encoder.column(Column::ports).reserve(events)),
          constraints_(encoder.column(Column::constraints).reserve(events * max_varint_size)),
          variables_(encoder.column(Column::variables).reserve(events * max_varint_size)),
          details_(encoder.column(Column::details).reserve(events)),
          values_(encoder.column(Column::values).reserve(events * range_size)),
          nodes_(encoder.column(Column::nodes).reserve(events * max_varint_size)),
          numbers_(encoder.column(Column::numbers).reserve(events * max_varint_size)),
          events_(events) {}

    [[gnu::always_inline]] void pack(const EventBatch& batch, const Event& event) {
        unsigned code = number(event.port);
        switch (event.port) {
        case Port::post:
        case Port::remove:
        case Port::suspend:
        case Port::entail:
        case Port::reject:
            code |= constraint(event);
            break;
        case Port::awake:
        case Port::schedule:
            code |= constraint(event);
            if (event.variable != VariableId::none) {
                code |= cause_flag;
                variable(event);
                *details_++ = event.detail;
            }
            break;
        case Port::reduce:
            code |= constraint(event);
            [[fallthrough]];
        case Port::restore:
            variable(event);
            values(event, batch.values(event));
            break;
        default:
            code |= rare(event);
        }
        if (event.extra != 0) [[unlikely]] {
            code |= extra_flag;
            const Extra& extra = encoder_.extras_.emplace_back(*batch.extra(event));
            state_.extra_bytes += sizeof(Extra) + extra.text.size() + 8 * extra.constraints.size();
        }
        *ports_++ = static_cast<std::uint8_t>(code);
    }

    [[gnu::always_inline]] void finish() {
        state_.events += static_cast<std::uint32_t>(events_);
        encoder_.state_ = state_;
        encoder_.column(Column::ports).advance_to(ports_);
        encoder_.column(Column::constraints).advance_to(constraints_);
        encoder_.column(Column::variables).advance_to(variables_);
        encoder_.column(Column::details).advance_to(details_);
        encoder_.column(Column::values).advance_to(values_);
        encoder_.column(Column::nodes).advance_to(nodes_);
        encoder_.column(Column::numbers).advance_to(numbers_);
    }

private:
    static constexpr std::size_t range_size = 2 * max_varint_size;

    [[gnu::always_inline]] unsigned rare(const Event& event) {
        unsigned flags = 0;
        switch (event.port) {
        case Port::new_variable:
            variable(event);
            break;
        case Port::new_constraint:
            flags = constraint(event);
            if (is_decision(event.constraint())) {
                variable(event);
                detail_and_number(event);
            }
            break;
        case Port::choice_point:
        case Port::solution:
            detail_and_number(event);
            [[fallthrough]];
        case Port::failure:
        case Port::skipped:
            put_varint(nodes_, zigzag(event.subject - state_.node));
            state_.node = event.subject;
            state_.lowest_node = std::min(state_.lowest_node, event.subject);
            state_.highest_node = std::max(state_.highest_node, event.subject);
            break;
        case Port::back_to:
        case Port::restart:
            put_varint(nodes_, zigzag(event.subject - state_.node));
            break;
        case Port::annotation:
        case Port::level:
            detail_and_number(event);
            break;
        default:
            break;
        }
        return flags;
    }

    [[gnu::always_inline]] unsigned constraint(const Event& event) {
        if (event.subject == state_.constraint) {
            return same_constraint_flag;
        }
        state_.constraint = event.subject;
        put_varint(constraints_, state_.constraints.encode(event.subject));
        return 0;
    }

    [[gnu::always_inline]] void variable(const Event& event) {
        put_varint(variables_, zigzag(std::uint64_t{number(event.variable)} - state_.variable));
        state_.variable = number(event.variable);
    }

    [[gnu::always_inline]] void detail_and_number(const Event& event) {
        *details_++ = event.detail;
        put_varint(numbers_, zigzag(static_cast<std::uint64_t>(event.value)));
    }

    [[gnu::always_inline]] void values(const Event& event, Ranges ranges) {
        const unsigned detail = event.detail & ~shape_mask;
        if (ranges.size() == 1 && ranges[0].low <= ranges[0].high) [[likely]] {
            const auto low = static_cast<std::uint64_t>(ranges[0].low);
            const std::uint64_t width = static_cast<std::uint64_t>(ranges[0].high) - low;
            *details_++ = detail | (width == 0 ? shape_value : shape_range);
            put_varint(values_, zigzag(low));
            if (width != 0) {
                put_varint(values_, width);
            }
        } else {
            *details_++ = detail | shape_list;
            values_ = list(encoder_.column(Column::values), values_, ranges, events_);
        }
    }

    /// Writes any number of ranges, and leaves room for one in each of `events` events.
    static std::uint8_t* list(Buffer& column, std::uint8_t* cursor, Ranges ranges,
                              std::size_t events) {
        if (!well_formed(ranges) || ranges.size() > max_list_entries) {
            throw Error(fmt::format("an event's values must be at most {} ranges, in ascending "
                                    "order and apart",
                                    max_list_entries));
        }
        column.advance_to(cursor);
        cursor = column.reserve((ranges.size() + events + 1) * range_size);
        put_varint(cursor, ranges.size());
        std::uint64_t previous = 0;
        for (const Range& range : ranges) {
            const auto low = static_cast<std::uint64_t>(range.low);
            put_varint(cursor, &range == ranges.data() ? zigzag(low) : low - previous - 2);
            previous = static_cast<std::uint64_t>(range.high);
            put_varint(cursor, previous - low);
        }
        return cursor;
    }

    ChunkEncoder& encoder_;
    State state_;
    std::uint8_t* ports_;
    std::uint8_t* constraints_;
    std::uint8_t* variables_;
    std::uint8_t* details_;
    std::uint8_t* values_;
    std::uint8_t* nodes_;
    std::uint8_t* numbers_;
    std::size_t events_;
};

std::uint8_t* ChunkEncoder::Buffer::reserve(std::size_t more) {
    if (size + more > bytes.size()) {
        bytes.resize(size + more);
    }
    return bytes.data() + size;
}

void ChunkEncoder::add(const EventBatch& batch, std::span<const Event> events) {
    Packer packer(*this, events.size());
    for (const Event& event : events) {
        packer.pack(batch, event);
    }
    packer.finish();
}

void ChunkEncoder::add(const Sample& sample) {
    std::uint8_t* cursor = column(Column::samples).reserve(4 * max_varint_size);
    put_varint(cursor, zigzag(sample.event - state_.sample_event));
    put_varint(cursor, number(sample.activity));
    // Rotated so that the decision bit is lowest, and plus one so that "none" is 0.
    put_varint(cursor, std::rotl(number(sample.constraint), 1) + 1);
    put_varint(cursor, sample.microseconds);
    column(Column::samples).advance_to(cursor);
    state_.sample_event = sample.event;
    ++state_.samples;
}

bool ChunkEncoder::full() const {
    return bytes() >= max_chunk_bytes / 8 || state_.samples >= max_list_entries;
}

std::size_t ChunkEncoder::bytes() const {
    std::size_t total = state_.extra_bytes;
    for (const Buffer& buffer : columns_) {
        total += buffer.size;
    }
    return total;
}

Chunk ChunkEncoder::finish(Compressor& compressor) {
    if (bytes() > max_chunk_bytes) {
        throw Error(
            fmt::format("an event is larger than the limit of {} MiB", max_chunk_bytes / mebibyte));
    }
    Chunk chunk;
    chunk.events = state_.events;
    for (std::size_t id = 0; id < column_count; ++id) {
        Buffer& buffer = columns_[id];
        if (buffer.size > 0) {
            chunk.columns[id] = compressor.compress(
                {reinterpret_cast<const char*>(buffer.bytes.data()), buffer.size},
                buffer.has_few_repeats ? hasty_zstd_level : zstd_level);
            buffer.has_few_repeats =
                chunk.columns[id].size() > std::max(least_hasty_bytes, buffer.size / good_ratio);
            buffer.size = 0;
        }
    }
    if (!extras_.empty()) {
        chunk.columns[number(Column::extras)] = compressor.compress(encode(extras_), zstd_level);
        extras_.clear();
    }
    state_ = {};
    return chunk;
}

} // namespace cptrace::binary
