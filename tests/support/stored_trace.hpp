// A whole trace in memory, in a form that can be compared.
#pragma once

#include <cptrace/tracer/sink.hpp>
#include <cptrace/tracer/source.hpp>

namespace cptrace::test {

struct StoredEvent {
    Port port = Port::annotation;
    std::uint64_t subject = UINT64_MAX;
    VariableId variable = VariableId::none;
    std::uint8_t detail = 0;
    std::int64_t value = 0;
    std::vector<Range> values;
    std::optional<Extra> extra;
    std::uint32_t worker = 0;

    bool operator==(const StoredEvent&) const = default;
};

/// As a sink, it stores what it is given.
struct StoredTrace final : Sink {
    StoredTrace() = default;
    /// Reads the rest of the source.
    explicit StoredTrace(Source& source);

    void begin(const Header& given) override { header = given; }
    void write(const EventBatch& batch) override;
    void end(const Summary& given) override { summary = given; }

    /// Gives the sink all of it, in batches of at most `batch_size` events. If there is no summary,
    /// one is made from the events.
    void replay(Sink& sink, std::size_t batch_size = 100) const;
    /// Replays it into a file, with the carrier of its extension.
    void save(const std::string& path) const;

    Header header;
    Catalog catalog;
    std::vector<StoredEvent> events;
    std::vector<Sample> samples;
    std::optional<Summary> summary;
};

/// The first part in which they differ, or empty.
[[nodiscard]] std::string difference(const StoredTrace& a, const StoredTrace& b);

/// For comparing traces that are too long to store.
struct Digest {
    Header header;
    Catalog catalog;
    std::vector<Sample> samples;
    std::optional<Summary> summary;
    std::uint64_t hash_of_events = 0;

    bool operator==(const Digest&) const = default;
};
[[nodiscard]] Digest digest(Source& source);

/// Stored events, laid out as a batch.
class BatchOf {
public:
    explicit BatchOf(std::span<const StoredEvent> stored, EventNumber first_event = 0);
    BatchOf(const BatchOf&) = delete;
    BatchOf& operator=(const BatchOf&) = delete;

    EventBatch batch;

private:
    std::vector<Event> events_;
    std::vector<Range> ranges_;
    std::vector<Extra> extras_;
};

} // namespace cptrace::test
