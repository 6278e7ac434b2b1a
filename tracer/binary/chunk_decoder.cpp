#include <cptrace/tracer/binary/chunk_decoder.hpp>

#include <fmt/format.h>

namespace cptrace::binary {
namespace {

/// Small enough for a batch to stay in the processor's cache while analyzers read it.
constexpr std::size_t batch_events = 2048;
constexpr std::size_t batch_ranges = 65536;

/// `from + step`, which must stay a 64-bit integer.
std::int64_t advance(std::int64_t from, std::uint64_t step) {
    std::int64_t result = 0;
    if (__builtin_add_overflow(from, step, &result)) [[unlikely]] {
        throw Malformed("a value is past the 64-bit range");
    }
    return result;
}

} // namespace

/// Holds the cursors by value for one batch, so that they can stay in registers.
class ChunkDecoder::Unpacker {
public:
    Unpacker(const State& state, std::vector<Range>& ranges, bool skips_values)
        : state_(state), ranges_(ranges), skips_values_(skips_values) {}

    [[nodiscard]] const State& state() const { return state_; }

    /// Returns whether the event has an Extra.
    [[gnu::always_inline]] bool unpack(Event& event) {
        const unsigned code = state_.ports.byte();
        event = {static_cast<Port>(code & port_mask)};
        switch (event.port) {
        case Port::post:
        case Port::remove:
        case Port::suspend:
        case Port::entail:
        case Port::reject:
            constraint(event, code);
            break;
        case Port::awake:
        case Port::schedule:
            constraint(event, code);
            if ((code & cause_flag) != 0) {
                variable(event);
                event.detail = state_.details.byte();
            }
            break;
        case Port::reduce:
            constraint(event, code);
            [[fallthrough]];
        case Port::restore:
            variable(event);
            values(event);
            break;
        default:
            rare(event, code);
        }
        return (code & extra_flag) != 0;
    }

private:
    [[gnu::always_inline]] void rare(Event& event, unsigned code) {
        switch (event.port) {
        case Port::new_variable:
            variable(event);
            break;
        case Port::new_constraint:
            constraint(event, code);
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
            state_.node += unzigzag(state_.nodes.varint());
            event.subject = state_.node;
            break;
        case Port::back_to:
        case Port::restart:
            event.subject = state_.node + unzigzag(state_.nodes.varint());
            break;
        case Port::annotation:
        case Port::level:
            detail_and_number(event);
            break;
        case Port::nogood:
            break;
        default:
            // A port of a later minor version keeps its attributes in columns of its own.
            event.port = Port::annotation;
        }
    }

    [[gnu::always_inline]] void constraint(Event& event, unsigned code) {
        if ((code & same_constraint_flag) == 0) {
            state_.constraint = state_.coder.decode(state_.constraints.varint());
        }
        event.subject = state_.constraint;
    }

    [[gnu::always_inline]] void variable(Event& event) {
        state_.variable += static_cast<std::uint32_t>(unzigzag(state_.variables.varint()));
        event.variable = VariableId{state_.variable};
    }

    [[gnu::always_inline]] void detail_and_number(Event& event) {
        event.detail = state_.details.byte();
        event.value = static_cast<std::int64_t>(unzigzag(state_.numbers.varint()));
    }

    [[gnu::always_inline]] void values(Event& event) {
        const unsigned detail = state_.details.byte();
        event.detail = detail & ~shape_mask;
        if (skips_values_) {
            return;
        }
        const unsigned shape = detail & shape_mask;
        const std::uint64_t count = shape == shape_list ? state_.values.varint() : 1;
        if (count > max_list_entries) [[unlikely]] {
            throw Malformed("an event has more ranges than the limit");
        }
        event.first_range = static_cast<std::uint32_t>(ranges_.size());
        event.range_count = static_cast<std::uint32_t>(count);
        Range range;
        for (std::uint64_t i = 0; i < count; ++i) {
            const std::uint64_t start = state_.values.varint();
            range.low = i == 0 ? static_cast<std::int64_t>(unzigzag(start))
                               : advance(advance(range.high, 2), start);
            range.high = advance(range.low, shape == shape_value ? 0 : state_.values.varint());
            ranges_.push_back(range);
        }
    }

    State state_;
    std::vector<Range>& ranges_;
    bool skips_values_;
};

void ChunkDecoder::open(const Chunk& chunk, Decompressor& decompressor) {
    close();
    if (chunk.events > max_chunk_events) {
        throw Malformed(fmt::format("a chunk claims {} events, past the limit of {}", chunk.events,
                                    max_chunk_events));
    }
    std::uint64_t room = max_chunk_bytes;
    for (std::size_t id = 0; id < column_count; ++id) {
        if (chunk.columns[id].empty() || (skips_values_ && id == number(Column::values))) {
            columns_[id].clear();
        } else {
            decompressor.decompress(chunk.columns[id], room, columns_[id]);
            room -= columns_[id].size();
        }
    }
    if (columns_[number(Column::ports)].size() != chunk.events) {
        throw Malformed("a chunk does not hold the events that it claims");
    }
    const std::string& extras = columns_[number(Column::extras)];
    extras_ = extras.empty() ? std::vector<Extra>() : decode_extras(extras);
    decode_samples();
    state_ = {cursor(Column::ports),   cursor(Column::constraints), cursor(Column::variables),
              cursor(Column::details), cursor(Column::values),      cursor(Column::nodes),
              cursor(Column::numbers)};
    next_event_ = chunk.first_event;
    events_left_ = chunk.events;
    worker_ = chunk.worker;
}

TreePosition ChunkDecoder::position() const {
    const std::string& bytes = columns_[number(Column::position)];
    return bytes.empty() ? TreePosition() : decode_position(bytes);
}

void ChunkDecoder::close() {
    events_left_ = 0;
    extras_used_ = 0;
    samples_.clear();
    samples_used_ = 0;
}

void ChunkDecoder::decode_samples() {
    EventNumber event = 0;
    for (ColumnCursor column = cursor(Column::samples); !column.done();) {
        if (samples_.size() == max_list_entries) {
            throw Malformed("a chunk has more samples than the limit");
        }
        event += unzigzag(column.varint());
        const std::uint64_t activity = column.varint();
        const ConstraintId constraint{std::rotr(column.varint() - 1, 1)};
        samples_.push_back(
            {event, activity < activity_count ? static_cast<Activity>(activity) : Activity::search,
             constraint, column.varint()});
    }
}

std::size_t ChunkDecoder::batches_left() const {
    return events_left_ / batch_events;
}

bool ChunkDecoder::next(EventBatch& batch, Buffers& buffers) {
    if (events_left_ == 0 && samples_used_ == samples_.size()) {
        return false;
    }
    buffers.events.resize(batch_events);
    buffers.ranges.clear();
    const std::size_t most = std::min<std::size_t>(events_left_, batch_events);
    const std::size_t extras_left = extras_.size() - extras_used_;
    Event* const events = buffers.events.data();
    std::uint16_t extras = 0;
    std::size_t count = 0;
    Unpacker unpacker(state_, buffers.ranges, skips_values_);
    for (; count < most && buffers.ranges.size() < batch_ranges; ++count) {
        if (unpacker.unpack(events[count])) [[unlikely]] {
            if (extras == extras_left) {
                throw Malformed("an event's extra attributes are missing");
            }
            events[count].extra = ++extras;
        }
    }
    state_ = unpacker.state();

    batch = {next_event_,
             worker_,
             {events, count},
             buffers.ranges,
             std::span(extras_).subspan(extras_used_, extras)};
    extras_used_ += extras;
    next_event_ += count;
    events_left_ -= static_cast<std::uint32_t>(count);
    take_samples(batch);
    return true;
}

void ChunkDecoder::take_samples(EventBatch& batch) {
    const std::size_t first = samples_used_;
    while (samples_used_ < samples_.size() &&
           (events_left_ == 0 || samples_[samples_used_].event < next_event_)) {
        ++samples_used_;
    }
    batch.samples = std::span(samples_).subspan(first, samples_used_ - first);
}

} // namespace cptrace::binary
