// Arithmetic on intervals of integers, after Apt and Zoeteweij (LNAI 3010).
#pragma once

#include <cptrace/solvers/reference/kernel/store.hpp>

namespace cptrace::reference {

/// Empty if `low` is above `high`. The operations take intervals that are not, and the caller sees
/// to it that sums and products fit.
struct Interval {
    Wide low = 1;
    Wide high = 0;

    [[nodiscard]] bool empty() const { return low > high; }
    [[nodiscard]] bool contains(Wide value) const { return low <= value && value <= high; }
    bool operator==(const Interval&) const = default;
};

/// It stands for all the integers.
inline constexpr Interval everything{-2 * largest_sum, 2 * largest_sum};

[[nodiscard]] inline Interval interval(const Store& store, Var x) {
    return {store.min(x), store.max(x)};
}

[[nodiscard]] inline bool narrow(Store& store, Var x, Interval to) {
    return to.low == to.high ? store.assign(x, saturated(to.low))
                             : !to.empty() && store.set_bounds(x, to.low, to.high);
}

[[nodiscard]] inline Interval operator-(Interval a) {
    return {-a.high, -a.low};
}

/// These two take empty intervals too.
[[nodiscard]] inline Interval operator&(Interval a, Interval b) {
    return {std::max(a.low, b.low), std::min(a.high, b.high)};
}
[[nodiscard]] Interval hull(Interval a, Interval b);

[[nodiscard]] Interval operator*(Interval a, Interval b);
/// The hull of the integers u with u * y = x, for some x in `a` and y in `b`.
[[nodiscard]] Interval operator/(Interval a, Interval b);
/// The same, but that u * y need only lie between two such products. It takes constant time.
[[nodiscard]] Interval rough_quotient(Interval a, Interval b);

/// A power beyond `everything` comes out as its end.
[[nodiscard]] Wide raised(Wide base, std::uint64_t exponent);
[[nodiscard]] Interval raised(Interval base, std::uint64_t exponent);
/// The hull of the values in `within` whose power is in `a`. The exponent is positive.
[[nodiscard]] Interval root(Interval a, std::uint64_t exponent, Interval within = everything);

} // namespace cptrace::reference
