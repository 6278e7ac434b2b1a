#include "support/random.hpp"
#include "support/random_trace.hpp"

#include <cptrace/tracer/binary/compression.hpp>
#include <cptrace/tracer/binary/frames.hpp>
#include <cptrace/tracer/binary/messages.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>

#include <catch2/catch.hpp>

#include <sstream>

namespace cptrace::test {
namespace {

using namespace binary;
using Catch::Contains;

std::string bytes_of(const StoredTrace& trace, std::uint32_t chunk_events) {
    std::string bytes;
    Writer writer([&](std::string_view more) { bytes += more; }, {chunk_events});
    trace.replay(writer);
    return bytes;
}

std::unique_ptr<Reader> reader_of(const std::string& bytes) {
    return std::make_unique<Reader>(std::make_unique<std::istringstream>(bytes), "t.cptrace");
}

std::string opening() {
    return encode_preamble() +
           encode_frame(FrameType::header, Compressor().compress(encode(Header{}), 1));
}

/// How many events a reader gets from bytes that are not the whole trace. They must be its first.
std::size_t whole_part(const std::string& bytes, const StoredTrace& written) {
    std::unique_ptr<Reader> reader;
    try {
        reader = reader_of(bytes);
    } catch (const Error&) {
        return 0;
    }
    const StoredTrace read(*reader);
    REQUIRE((!reader->damage().empty() || difference(read, written).empty()));
    REQUIRE(reader->damage().empty() == read.summary.has_value());
    REQUIRE(read.events.size() <= written.events.size());
    REQUIRE(std::equal(read.events.begin(), read.events.end(), written.events.begin()));
    return read.events.size();
}

TEST_CASE("a binary trace cut at any byte reads up to its last whole chunk") {
    StoredTrace written;
    fill_randomly(written, 3, 60);
    const std::string bytes = bytes_of(written, 20);
    std::vector<std::size_t> steps;
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        const std::size_t events = whole_part(bytes.substr(0, size), written);
        if (steps.empty() || steps.back() != events) {
            steps.push_back(events);
        }
    }
    CHECK(steps == std::vector<std::size_t>{0, 20, 40, 60});
}

TEST_CASE("a flipped bit in a binary trace never gives a wrong event") {
    StoredTrace written;
    fill_randomly(written, 4, 60);
    const std::string bytes = bytes_of(written, 20);
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        std::string flipped = bytes;
        flipped[at] = static_cast<char>(flipped[at] ^ (1 << at % 8));
        CAPTURE(at);
        whole_part(flipped, written);
    }
}

TEST_CASE("garbled columns with a good checksum read as some events, or as damage") {
    StoredTrace written;
    fill_randomly(written, 5, 150);
    FrameReader frames(std::make_unique<std::istringstream>(bytes_of(written, 150)));
    while (frames.next() != FrameType::chunk) {
    }
    const Chunk whole = decode_chunk(frames.payload());
    Random random(5);
    for (int round = 0; round < 1000; ++round) {
        Chunk chunk = whole;
        std::string& column = chunk.columns.at(random.below(column_count));
        std::string plain;
        Decompressor().decompress(column, max_chunk_bytes, plain);
        column = Compressor().compress(random.mutated(plain), 1);
        const StoredTrace read(
            *reader_of(opening() + encode_frame(FrameType::chunk, encode(chunk))));
        REQUIRE(read.events.size() <= whole.events);
        REQUIRE(std::all_of(read.events.begin(), read.events.end(),
                            [](const StoredEvent& event) { return well_formed(event.values); }));
    }
}

TEST_CASE("the index leads to the chunk of any event or node") {
    StoredTrace written;
    fill_randomly(written, 6, 1000);
    const auto reader = reader_of(bytes_of(written, 50));
    for (EventNumber wanted = 1000; wanted-- > 0;) {
        const StoredEvent& event = written.events[wanted];
        REQUIRE((node_ports.contains(event.port) ? reader->seek(NodeId{event.subject})
                                                 : reader->seek(wanted)));
        EventBatch batch;
        REQUIRE(reader->next(batch));
        StoredTrace part;
        part.write(batch);
        REQUIRE(part.events.at(wanted - batch.first_event) == event);
    }
    CHECK(reader->catalog() == written.catalog);
    CHECK_FALSE(reader->seek(EventNumber{1000}));
}

TEST_CASE("a newer major version is refused by name, and a newer minor version is read") {
    StoredTrace written;
    fill_randomly(written, 7, 30);
    std::string bytes = bytes_of(written, 20);
    FrameReader frames(std::make_unique<std::istringstream>(bytes));
    frames.next();
    bytes.insert(frames.offset(), encode_frame(FrameType{77}, "a frame of a later version"));
    bytes[magic.size() + 2] = 9;
    CHECK(difference(StoredTrace(*reader_of(bytes)), written).empty());

    bytes[magic.size()] = 2;
    CHECK_THROWS_WITH(reader_of(bytes), Contains("t.cptrace") && Contains("version 2.9"));
}

TEST_CASE("a frame or a chunk that claims to be huge is refused") {
    Chunk bomb{.events = 1};
    bomb.columns[0] = Compressor().compress(std::string(max_chunk_bytes + 1, '\0'), 1);
    const std::string frame =
        GENERATE_REF(std::string("\3\0\0\0\xFF\xFF\xFF\xFF........", 16),
                     encode_frame(FrameType::chunk, encode(Chunk{.events = max_chunk_events + 1})),
                     encode_frame(FrameType::chunk, encode(bomb)));
    const auto reader = reader_of(opening() + frame);
    CHECK(StoredTrace(*reader).events.empty());
    CHECK_THAT(reader->damage(), Contains("past the limit"));
}

} // namespace
} // namespace cptrace::test
