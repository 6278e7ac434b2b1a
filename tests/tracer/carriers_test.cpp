// The checks that every carrier must pass.
#include "support/catch.hpp"
#include "support/random_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/emitter.hpp>

namespace cptrace::test::carriers_test {

const std::vector<std::string> with_checksums{"t.cptrace", "t.sqlite"};
const std::vector<std::string> all_carriers{"t.cptrace", "t.sqlite", "t.jsonl"};

/// Flushes after every batch, so that a small trace has several parts.
class Flushing final : public Sink {
public:
    explicit Flushing(const std::string& path) : sink_(create_trace(path)) {}

    void begin(const Header& header) override { sink_->begin(header); }
    void write(const EventBatch& batch) override {
        sink_->write(batch);
        sink_->flush();
    }
    void end(const Summary& summary) override { sink_->end(summary); }

private:
    std::unique_ptr<Sink> sink_;
};

/// Every byte if CPTRACE_THOROUGH is set, and otherwise a sample.
std::size_t stride(const std::string& bytes) {
    return std::getenv("CPTRACE_THOROUGH") != nullptr ? 1 : bytes.size() / 700 | 1U;
}

/// The file is refused, or is the whole trace, or gives a first part of it and says so. Returns the
/// number of events in such a part.
std::size_t require_nothing_false(const std::string& path, const StoredTrace& written) {
    std::unique_ptr<Source> source;
    try {
        source = open_trace(path);
    } catch (const Error&) {
        return 0;
    }
    const StoredTrace read(*source);
    REQUIRE(
        (source->header() == written.header || (!source->damage().empty() && read.events.empty())));
    REQUIRE((!source->damage().empty() || difference(read, written).empty()));
    REQUIRE(source->damage().empty() == read.summary.has_value());
    REQUIRE(read.events.size() <= written.events.size());
    REQUIRE(std::equal(read.events.begin(), read.events.end(), written.events.begin()));
    REQUIRE(std::equal(read.catalog.variables.begin(), read.catalog.variables.end(),
                       written.catalog.variables.begin()));

    const auto entered = open_trace(path);
    if (const TraceIndex* index = entered->index()) {
        REQUIRE(index->summary == written.summary);
        REQUIRE(entered->catalog() == written.catalog);
    }
    return source->damage().empty() ? 0 : read.events.size();
}

TEST_CASE("a carrier gives back the trace that it was given") {
    const Workspace folder;
    const std::string path = folder.path(GENERATE(from_range(all_carriers)));
    const int seed = GENERATE(range(0, 25));
    CAPTURE(path, seed);
    StoredTrace written;
    fill_randomly(written, seed, seed == 24 ? 30'000 : std::size_t{2} * seed * seed);
    written.replay(*create_trace(path, {.live = seed % 2 == 0}), 1 + 40 * seed);

    const auto source = open_trace(path);
    CHECK(difference(StoredTrace(*source), written).empty());
    CHECK(source->damage().empty());
    CHECK(source->catalog() == written.catalog);
    CHECK(read_summary(*open_trace(path)) == written.summary);
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path("")), {}) == 1);
}

TEST_CASE("a copy from any carrier to any other loses nothing") {
    const Workspace folder;
    const std::string from = folder.path(GENERATE(from_range(all_carriers)));
    const std::string to = folder.path("copy-" + GENERATE(from_range(all_carriers)));
    StoredTrace written;
    fill_randomly(written, 30, 2000);
    written.save(from);
    copy_trace(*open_trace(from), *create_trace(to));
    CHECK(difference(StoredTrace(*open_trace(to)), written).empty());
}

TEST_CASE("a trace cut at any byte gives a first part of itself, and says so") {
    Workspace folder;
    const std::string name = GENERATE(from_range(all_carriers));
    StoredTrace written;
    fill_randomly(written, 3, name == "t.sqlite" ? 400 : 60);
    Flushing sink(folder.path(name));
    written.replay(sink, 20);
    const std::string bytes = folder.read(name);
    std::size_t most = 0;
    for (std::size_t size = 0; size < bytes.size(); size += stride(bytes)) {
        CAPTURE(name, size);
        most =
            std::max(most, require_nothing_false(
                               folder.path(folder.write("cut", bytes.substr(0, size))), written));
    }
    CHECK(most >= written.events.size() / 2);
}

TEST_CASE("a flipped bit never gives a wrong result from a carrier with checksums") {
    Workspace folder;
    const std::string name = GENERATE(from_range(with_checksums));
    StoredTrace written;
    fill_randomly(written, 4, 60);
    Flushing sink(folder.path(name));
    written.replay(sink, 20);
    const std::string bytes = folder.read(name);
    std::size_t noticed = 0;
    for (std::size_t at = 0; at < bytes.size(); at += stride(bytes)) {
        std::string flipped = bytes;
        flipped[at] = static_cast<char>(flipped[at] ^ (1 << at % 8));
        CAPTURE(name, at);
        noticed += require_nothing_false(folder.path(folder.write("flipped", flipped)), written);
    }
    CHECK(noticed > 0);
}

TEST_CASE("an index leads to any event or node") {
    const Workspace folder;
    const std::string path = folder.path(GENERATE(from_range(with_checksums)));
    StoredTrace written;
    fill_randomly(written, 6, 500);
    Flushing sink(path);
    written.replay(sink, 20);
    const auto source = open_trace(path);
    const TraceIndex* index = source->index();
    REQUIRE(index != nullptr);
    for (EventNumber wanted = written.events.size(); wanted-- > 0;) {
        const StoredEvent& event = written.events[wanted];
        const bool is_node = node_ports.contains(event.port);
        source->seek(*index->entry_for(
            is_node ? index->events_of({event.subject, event.subject}).first : wanted));
        EventBatch batch;
        REQUIRE(source->next(batch));
        StoredTrace part;
        part.write(batch);
        REQUIRE(part.events.at(wanted - batch.first_event) == event);
    }
}

TEST_CASE("a reader sees a trace that is still being written, even if its solver has stalled") {
    const Workspace folder;
    const std::string path = folder.path(GENERATE(from_range(all_carriers)));
    const auto sink = create_trace(path);
    Emitter emitter(*sink, {.ports = {Port::choice_point}});
    emitter.choice_point();
    wait_until([&] { return read_summary(*open_trace(path)).nodes == 1; });
    const auto early = open_trace(path);
    CHECK(StoredTrace(*early).events.size() == 1);
    CHECK_THAT(early->damage(), Contains("still being written"));

    emitter.choice_point();
    emitter.finish({});
    CHECK(StoredTrace(*open_trace(path)).summary.value().nodes == 2);
}

TEST_CASE("a trace that is not finished leaves the earlier file as it was") {
    Workspace folder;
    const std::string name = folder.write(GENERATE(from_range(all_carriers)), "earlier");
    const SinkOptions options{.live = GENERATE(true, false)};
    create_trace(folder.path(name), options)->begin({});
    CHECK(folder.read(name) == "earlier");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path("")), {}) == 1);

    std::filesystem::remove(folder.path(name));
    create_trace(folder.path(name), options)->begin({});
    CHECK(std::filesystem::is_empty(folder.path("")));
}

} // namespace cptrace::test::carriers_test
