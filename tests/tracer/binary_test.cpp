#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/random_trace.hpp"

#include <cptrace/tracer/binary/compression.hpp>
#include <cptrace/tracer/binary/frames.hpp>
#include <cptrace/tracer/binary/messages.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>

#include <set>
#include <sstream>

namespace cptrace::test::binary_test {

using namespace binary;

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

TEST_CASE("a binary trace cut at any byte reads up to its last whole chunk") {
    StoredTrace written;
    fill_randomly(written, 3, 60);
    const std::string bytes = bytes_of(written, 20);
    std::set<std::size_t> counts;
    for (std::size_t size = bytes_of(StoredTrace(), 1).size() + 200; size < bytes.size(); ++size) {
        counts.insert(StoredTrace(*reader_of(bytes.substr(0, size))).events.size());
    }
    CHECK(counts == std::set<std::size_t>{0, 20, 40, 60});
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
        if (!column.empty()) {
            Decompressor().decompress(column, max_chunk_bytes, plain);
        }
        column = Compressor().compress(random.mutated(plain), 1);
        const StoredTrace read(
            *reader_of(opening() + encode_frame(FrameType::chunk, encode(chunk))));
        REQUIRE(read.events.size() <= whole.events);
        REQUIRE(std::all_of(read.events.begin(), read.events.end(),
                            [](const StoredEvent& event) { return well_formed(event.values); }));
    }
}

/// Two chunks that are long enough to be decoded ahead, and a short one. Some batches have so many
/// ranges that they are handed over alone.
std::string long_chunks(StoredTrace& written) {
    fill_randomly(written, 11, 1000);
    const std::vector<StoredEvent> pattern = std::exchange(written.events, {});
    for (std::size_t i = 0; i < 83'000; ++i) {
        written.events.emplace_back(pattern[i % pattern.size()]).worker = 0;
    }
    for (const std::size_t i : {100, 20'000, 39'999}) {
        written.events[i] = {Port::restore, UINT64_MAX, VariableId{0}};
        for (std::int64_t value = 0; value < 70'000; ++value) {
            written.events[i].values.push_back({2 * value, 2 * value});
        }
    }
    written.summary.reset();
    return bytes_of(written, 40'000);
}

TEST_CASE("decoding ahead reads the same events, faults and seeks") {
    StoredTrace written;
    const std::string bytes = long_chunks(written);
    const auto ahead_in = [](const std::string& trace) {
        auto reader = reader_of(trace);
        reader->decode_ahead();
        return reader;
    };
    CHECK(StoredTrace(*ahead_in(bytes)).events == written.events);
    CHECK(digest(*ahead_in(bytes)) == digest(*reader_of(bytes)));

    const auto reader = ahead_in(bytes);
    const std::vector<IndexEntry> entries = reader->index()->entries;
    for (const std::size_t chunk : {1, 0, 2, 1, 1, 0}) {
        (void)reader->seek(entries.at(chunk));
        StoredTrace part;
        for (EventBatch batch; part.events.size() < 2500 && reader->next(batch);) {
            part.write(batch);
        }
        REQUIRE(part.events.size() >= 2500);
        CHECK(std::ranges::equal(
            part.events,
            std::span(written.events).subspan(entries[chunk].first_event, part.events.size())));
    }

    FrameReader frames(std::make_unique<std::istringstream>(bytes));
    while (frames.next() != FrameType::chunk) {
    }
    Chunk chunk = decode_chunk(frames.payload());
    std::string plain;
    std::string& column = chunk.columns.at(number(Column::variables));
    Decompressor().decompress(column, max_chunk_bytes, plain);
    column = Compressor().compress(plain.substr(0, plain.size() * 3 / 4), 1);
    const std::string cut = opening() + encode_frame(FrameType::chunk, encode(chunk));
    const auto ahead = ahead_in(cut);
    const auto alone = reader_of(cut);
    const StoredTrace read(*ahead);
    CHECK(read.events.size() > 20'000);
    CHECK(read.events.size() < 40'000);
    CHECK(difference(read, StoredTrace(*alone)).empty());
    CHECK(ahead->damage() == alone->damage());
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

} // namespace cptrace::test::binary_test
