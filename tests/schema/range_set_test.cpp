#include "support/catch.hpp"
#include "support/random.hpp"

#include <cptrace/schema/range_set.hpp>

#include <bitset>
#include <cmath>

namespace cptrace::test::range_set_test {

constexpr int universe = 24;
using Bits = std::bitset<universe>;

RangeSet set_of(const Bits& bits, std::int64_t offset) {
    std::vector<Range> ranges;
    for (int i = universe; i-- > 0;) {
        if (bits[i]) {
            ranges.push_back({offset + i, offset + i});
        }
    }
    return RangeSet(ranges);
}

TEST_CASE("range sets behave as bit sets do, up to both ends of the 64-bit range") {
    const std::int64_t offset = GENERATE(as<std::int64_t>(), -7, INT64_MIN, INT64_MAX - 23);
    Random random(1);
    for (int round = 0; round < 2000; ++round) {
        const Bits a = random.below(1U << 24U);
        const Bits b = Bits(random.below(1U << 24U)) & (random.one_in(3) ? a : ~Bits());
        const RangeSet first = set_of(a, offset);
        const RangeSet second = set_of(b, offset);
        RangeSet both = first;
        RangeSet either = first;
        RangeSet rest = first;
        both.intersect(second.ranges());
        either.add(second.ranges());
        rest.subtract(second.ranges());

        REQUIRE(well_formed(first.ranges()));
        REQUIRE(first.size() == a.count());
        REQUIRE(first.contains(offset + round % universe) == a[round % universe]);
        REQUIRE(first.includes(second.ranges()) == ((a & b) == b));
        REQUIRE(first.overlaps(second.ranges()) == (a & b).any());
        REQUIRE(both == set_of(a & b, offset));
        REQUIRE(either == set_of(a | b, offset));
        REQUIRE(rest == set_of(a & ~b, offset));
    }
}

TEST_CASE("a count of values stops at the largest number") {
    CHECK(RangeSet{{INT64_MIN, INT64_MAX}}.size() == UINT64_MAX);
}

TEST_CASE("neighbouring doubles have neighbouring codes") {
    const double real = GENERATE(-1e300, -1.0, -5e-324, 0.0, 5e-324, 0.1, 1e300);
    CHECK(decode_real(encode_real(real)) == real);
    CHECK(encode_real(std::nextafter(real, INFINITY)) == encode_real(real) + 1);
}

} // namespace cptrace::test::range_set_test
