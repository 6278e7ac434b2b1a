#include <cptrace/solvers/reference/constraints/interval.hpp>

#include <cmath>

namespace cptrace::reference {
namespace {

/// Factoring a large number would take too long. The fixpoint loop goes on from where this stops.
constexpr int most_divisors_tried = 1 << 16;

/// Division of 128 bits is slow, and seldom needed.
Wide divided(Wide a, Wide b, bool up) {
    if (magnitude(a) <= INT64_MAX && magnitude(b) <= INT64_MAX) {
        const auto x = static_cast<Value>(a);
        const auto y = static_cast<Value>(b);
        return up ? ceil_div(x, y) : floor_div(x, y);
    }
    return up ? ceil_div(a, b) : floor_div(a, b);
}

/// Moves the ends of `b` inward until each divides a member of `a`. Both are positive.
Interval divisors(Interval a, Interval b) {
    b.high = std::min(b.high, a.high);
    for (int tries = 0; tries < most_divisors_tried && !b.empty(); ++tries) {
        const Wide by_low = divided(a.high, b.low, false);
        const Wide by_high = divided(a.low, b.high, true);
        const Interval next{std::max(b.low, divided(a.low, by_low, true)),
                            std::min(b.high, divided(a.high, by_high, false))};
        if (std::exchange(b, next) == next) {
            break;
        }
    }
    return b;
}

Interval quotient_of(Interval a, Interval b, bool exact) {
    if (b.contains(0)) {
        if (a.contains(0)) {
            return everything;
        }
        if (b.low < 0 && b.high > 0) {
            const Wide most = std::max(magnitude(a.low), magnitude(a.high));
            return {-most, most};
        }
        b = b.low == 0 ? Interval{1, b.high} : Interval{b.low, -1};
    }
    if (b.high < 0) {
        return quotient_of(-a, -b, exact);
    }
    if (exact && !a.contains(0)) {
        b = divisors(a.low > 0 ? a : -a, b);
    }
    if (b.empty()) {
        return {};
    }
    return {divided(a.low, a.low < 0 ? b.low : b.high, true),
            divided(a.high, a.high < 0 ? b.high : b.low, false)};
}

/// The greatest value that is not negative and whose power is at most `limit`.
Wide floor_root(Wide limit, std::uint64_t exponent) {
    limit = std::min(limit, everything.high - 1);
    const long double inverse = 1 / static_cast<long double>(exponent);
    auto guess = static_cast<Wide>(
        limit <= INT64_MAX ? std::pow(static_cast<double>(limit), static_cast<double>(inverse))
                           : std::pow(static_cast<long double>(limit), inverse));
    while (raised(guess, exponent) > limit) {
        --guess;
    }
    while (raised(guess + 1, exponent) <= limit) {
        ++guess;
    }
    return guess;
}

/// The roots that are not negative.
Interval upper_root(Interval a, std::uint64_t exponent) {
    if (a.high < 0) {
        return {};
    }
    return {a.low <= 0 ? 0 : floor_root(a.low - 1, exponent) + 1, floor_root(a.high, exponent)};
}

} // namespace

Interval hull(Interval a, Interval b) {
    return a.empty()   ? b
           : b.empty() ? a
                       : Interval{std::min(a.low, b.low), std::max(a.high, b.high)};
}

Interval operator*(Interval a, Interval b) {
    const auto [low, high] =
        std::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    return {low, high};
}

Interval operator/(Interval a, Interval b) {
    return quotient_of(a, b, true);
}

Interval rough_quotient(Interval a, Interval b) {
    return quotient_of(a, b, false);
}

Wide raised(Wide base, std::uint64_t exponent) {
    const Wide sign = base < 0 && exponent % 2 == 1 ? -1 : 1;
    if (magnitude(base) <= 1) {
        return exponent == 0 ? 1 : sign * magnitude(base);
    }
    Wide result = 1;
    for (; exponent > 0; --exponent) {
        if (__builtin_mul_overflow(result, magnitude(base), &result) || result > everything.high) {
            return sign * everything.high;
        }
    }
    return sign * result;
}

Interval raised(Interval base, std::uint64_t exponent) {
    if (exponent == 1) {
        return base;
    }
    const Wide at_low = raised(base.low, exponent);
    const Wide at_high = raised(base.high, exponent);
    const bool through_zero = exponent % 2 == 0 && exponent > 0 && base.contains(0);
    return {through_zero ? 0 : std::min(at_low, at_high), std::max(at_low, at_high)};
}

Interval root(Interval a, std::uint64_t exponent, Interval within) {
    if (exponent == 1 || a.empty()) {
        return a & within;
    }
    const Interval upper = upper_root(a, exponent);
    const Interval lower = -(exponent % 2 == 0 ? upper : upper_root(-a, exponent));
    return hull(lower & within, upper & within);
}

} // namespace cptrace::reference
