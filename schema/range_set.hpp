// Sets of 64-bit values, held as ranges: the stuff of domains and of what leaves them.
#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace cptrace {

/// The values from `low` to `high`, both included.
struct Range {
    std::int64_t low = 0;
    std::int64_t high = 0;

    bool operator==(const Range&) const = default;
};

/// Ranges that are not empty, ascend, and have a gap between each two.
using Ranges = std::span<const Range>;

[[nodiscard]] bool well_formed(Ranges ranges);

[[nodiscard]] constexpr std::uint64_t saturating_add(std::uint64_t a, std::uint64_t b) {
    return a + b < a ? UINT64_MAX : a + b;
}

/// The number of values, or UINT64_MAX if there are more.
[[nodiscard]] inline std::uint64_t count_values(Ranges ranges) {
    std::uint64_t count = 0;
    for (const Range& range : ranges) {
        const auto width =
            static_cast<std::uint64_t>(range.high) - static_cast<std::uint64_t>(range.low);
        count = saturating_add(count, saturating_add(width, 1));
    }
    return count;
}

/// Numbers the doubles in their order, with no gaps, so that a float domain is a Range like any
/// other. Both zeros become 0.
[[nodiscard]] constexpr std::int64_t encode_real(double real) {
    const auto bits = std::bit_cast<std::int64_t>(real);
    return bits < 0 ? -(bits & INT64_MAX) : bits;
}

[[nodiscard]] constexpr double decode_real(std::int64_t code) {
    const auto bits = static_cast<std::uint64_t>(code);
    return code < 0 ? -std::bit_cast<double>(0 - bits) : std::bit_cast<double>(bits);
}

class RangeSet {
public:
    RangeSet() = default;
    /// Takes ranges in any order. They may overlap or be empty.
    explicit RangeSet(std::vector<Range> ranges);
    RangeSet(std::initializer_list<Range> ranges) : RangeSet(std::vector<Range>(ranges)) {}

    [[nodiscard]] Ranges ranges() const { return ranges_; }
    [[nodiscard]] bool empty() const { return ranges_.empty(); }
    [[nodiscard]] std::uint64_t size() const { return count_values(ranges_); }
    [[nodiscard]] bool is_single() const { return !empty() && min() == max(); }
    /// The set must not be empty.
    [[nodiscard]] std::int64_t min() const { return ranges_.front().low; }
    [[nodiscard]] std::int64_t max() const { return ranges_.back().high; }

    [[nodiscard]] bool contains(std::int64_t value) const;
    [[nodiscard]] bool includes(Ranges other) const;
    [[nodiscard]] bool overlaps(Ranges other) const;

    void add(Ranges other);
    void subtract(Ranges other);
    void intersect(Ranges other);

    bool operator==(const RangeSet&) const = default;

private:
    using Iterator = std::vector<Range>::const_iterator;

    [[nodiscard]] Iterator first_reaching(std::int64_t value) const;
    void add_range(Range range);
    void subtract_range(Range range);

    std::vector<Range> ranges_;
};

inline constexpr Range all_values{INT64_MIN, INT64_MAX};

[[nodiscard]] inline RangeSet operator-(RangeSet set, const RangeSet& other) {
    set.subtract(other.ranges());
    return set;
}

[[nodiscard]] inline RangeSet operator&(RangeSet set, const RangeSet& other) {
    set.intersect(other.ranges());
    return set;
}

[[nodiscard]] inline RangeSet operator~(const RangeSet& set) {
    return RangeSet{all_values} - set;
}

} // namespace cptrace
