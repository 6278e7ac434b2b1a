// The integers of the reference solver, and arithmetic on them that does not overflow.
#pragma once

#include <cptrace/schema/event.hpp>

#include <algorithm>

namespace cptrace::reference {

using Value = std::int64_t;
/// Holds the product of two values.
__extension__ using Wide = __int128;

/// Domains lie within this and its negation, so a value's neighbours and negation fit in 64 bits.
inline constexpr Value largest_value = INT64_MAX - 1;
inline constexpr Range any_value{-largest_value, largest_value};
/// The most that a sum or a polynomial may come to. Two of them can still be added.
inline constexpr Wide largest_sum = Wide{1} << 125U;

/// A variable or a constant, by its position in the Store.
enum class Var : std::uint32_t { none = UINT32_MAX };

/// A bound beyond all values becomes one that is just beyond them.
[[nodiscard]] constexpr Value saturated(Wide bound) {
    return static_cast<Value>(std::clamp<Wide>(bound, -INT64_MAX, INT64_MAX));
}

template <class Integer>
[[nodiscard]] constexpr Integer magnitude(Integer a) {
    return a < 0 ? -a : a;
}

template <class Integer>
[[nodiscard]] constexpr Integer floor_div(Integer a, Integer b) {
    return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}

template <class Integer>
[[nodiscard]] constexpr Integer ceil_div(Integer a, Integer b) {
    return a / b + (a % b != 0 && (a < 0) == (b < 0) ? 1 : 0);
}

/// Collects values into Ranges. Each addition starts no lower than the one before.
class RangeList {
public:
    void clear() { ranges_.clear(); }
    void add(Value value) { add({value, value}); }
    void add(Range range) {
        if (!ranges_.empty() && range.low - 1 <= ranges_.back().high) {
            ranges_.back().high = std::max(ranges_.back().high, range.high);
        } else {
            ranges_.push_back(range);
        }
    }
    [[nodiscard]] Ranges ranges() const { return ranges_; }
    [[nodiscard]] bool empty() const { return ranges_.empty(); }

private:
    std::vector<Range> ranges_;
};

} // namespace cptrace::reference
