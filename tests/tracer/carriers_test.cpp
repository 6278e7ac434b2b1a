// The checks that every carrier must pass.
#include "support/random_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <catch2/catch.hpp>

namespace cptrace::test {
namespace {

std::string each_carrier() {
    return GENERATE(as<std::string>(), "t.cptrace");
}

TEST_CASE("a carrier gives back the trace that it was given") {
    const Workspace folder;
    const std::string path = folder.path(each_carrier());
    const int seed = GENERATE(range(0, 25));
    CAPTURE(path, seed);
    StoredTrace written;
    fill_randomly(written, seed, std::size_t{20} * seed * seed);
    written.replay(*create_trace(path), 1 + 40 * seed);

    const auto source = open_trace(path);
    CHECK(difference(StoredTrace(*source), written).empty());
    CHECK(source->damage().empty());
    CHECK(source->catalog() == written.catalog);
    CHECK(read_summary(*open_trace(path)) == written.summary);
}

TEST_CASE("a trace that is not finished leaves the earlier file as it was") {
    Workspace folder;
    const std::string name = folder.write(each_carrier(), "earlier");
    create_trace(folder.path(name))->begin({});
    CHECK(folder.read(name) == "earlier");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path("")), {}) == 1);

    std::filesystem::remove(folder.path(name));
    create_trace(folder.path(name))->begin({});
    CHECK(std::filesystem::is_empty(folder.path("")));
}

} // namespace
} // namespace cptrace::test
