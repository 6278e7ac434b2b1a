#include "support/catch.hpp"

#include <cptrace/tracer/emitting/sample_weights.hpp>

#include <random>

namespace cptrace::test::sample_weights_test {

TEST_CASE("looks that come at their usual pace are charged their own time") {
    const std::uint64_t usual = GENERATE(100, 4000);
    std::minstd_rand random(1);
    SampleWeights weights;
    CHECK(weights.charge(usual) == usual);
    for (int look = 0; look < 1000; ++look) {
        const std::uint64_t used = usual / 2 + random() % usual;
        REQUIRE(weights.charge(used) == used);
    }
}

TEST_CASE("a late look's time is shared with the next ones, and none of it is lost") {
    constexpr std::uint64_t usual = 100;
    const std::uint64_t late = GENERATE(5'000, 500'000);
    SampleWeights weights;
    std::uint64_t used = 0;
    std::uint64_t charged = 0;
    for (int look = 0; look < 50; ++look) {
        const std::uint64_t gap = look == 10 ? late : usual;
        const std::uint64_t charge = weights.charge(gap);
        CHECK(charge < late / 8);
        used += gap;
        charged += charge;
    }
    CHECK(charged == used);
}

} // namespace cptrace::test::sample_weights_test
