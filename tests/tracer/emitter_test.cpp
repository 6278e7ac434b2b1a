#include "support/catch.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/emitter.hpp>

namespace cptrace::test::emitter_test {

TEST_CASE("the emitter delivers every event in order, across many buffers") {
    StoredTrace trace;
    Emitter emitter(trace, {.ports = PortSet::all()});
    const VariableId x = emitter.new_variable({.name = "x"});
    const ConstraintId c = emitter.new_constraint({.scope = {x}});
    std::vector<StoredEvent> expected{{.port = Port::new_variable, .variable = x},
                                      {Port::new_constraint, number(c)}};
    for (std::int64_t i = 0; i < 150'000; ++i) {
        // Now and then, more ranges than a buffer starts with.
        std::vector<Range> values(i % 50'000 == 7 ? 10'000 : i % 3);
        for (std::int64_t k = 0; k < std::ssize(values); ++k) {
            values[k] = {i + 2 * k, i + 2 * k};
        }
        emitter.reduce(c, x, values, solver_event::dom);
        expected.push_back({Port::reduce, number(c), x, solver_event::dom, 0, values});
        const std::string label = i % 9 == 0 ? std::to_string(i) : "";
        emitter.failure(label);
        expected.push_back({.port = Port::failure,
                            .subject = static_cast<std::uint64_t>(i),
                            .extra = label.empty() ? std::nullopt : std::optional(Extra{label})});
    }
    const Summary summary = emitter.finish({});
    CHECK((trace.events == expected));
    CHECK(summary.events() == expected.size());
    CHECK(summary.failures == 150'000);
    CHECK(trace.summary == summary);
}

TEST_CASE("a large model's frames all arrive, before or among its events") {
    Catalog sources;
    for (std::uint32_t line = 1; line <= 300'000; ++line) {
        sources.frames.push_back({.span = {.line = line}});
    }
    const std::uint64_t earlier = GENERATE(0, 3);
    StoredTrace trace;
    Emitter emitter(trace, {.ports = PortSet::all()});
    std::vector<StoredEvent> expected;
    for (std::uint64_t node = 0; node < 5; ++node) {
        if (node == earlier) {
            emitter.add_sources(sources);
        }
        emitter.failure();
        expected.push_back({Port::failure, node});
    }
    emitter.finish({});
    CHECK((trace.catalog == sources));
    CHECK((trace.events == expected));
}

TEST_CASE("a sink's error reaches the solver's thread") {
    struct Broken final : Sink {
        void begin(const Header& /*header*/) override {}
        void write(const EventBatch& /*batch*/) override { throw Error("the disk is full"); }
        void end(const Summary& /*summary*/) override {}
    } sink;
    const int events = GENERATE(1, 1'000'000);
    Emitter emitter(sink, {});
    const auto emit = [&] {
        for (int i = 0; i < events; ++i) {
            emitter.failure();
        }
        emitter.finish({});
    };
    CHECK_THROWS_WITH(emit(), "the disk is full");
}

} // namespace cptrace::test::emitter_test
