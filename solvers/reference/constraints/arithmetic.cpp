// Products, quotients, remainders, powers and absolute values, on bounds.
#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/constraints/interval.hpp>

namespace cptrace::reference {
namespace {

constexpr Interval positives{1, largest_value};
constexpr Interval naturals{0, largest_value};

/// z = f(x, y). `Narrow` makes one round, and with x and y fixed it fixes z.
template <bool (*Narrow)(Store&, Var, Var, Var)>
class Operation final : public Propagator {
public:
    explicit Operation(Vars arguments) : arguments_(std::move(arguments)) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, arguments_, on::bounds);
    }
    Outcome propagate(Store& store) override {
        const Var x = arguments_.front();
        const Var y = arguments_[arguments_.size() - 2];
        const bool known = store.fixed(x) && store.fixed(y);
        return unless_failed(Narrow(store, x, y, arguments_.back()),
                             known ? Outcome::entailed : Outcome::progress);
    }

private:
    Vars arguments_;
};

Interval magnitudes(Interval a) {
    return hull(a & naturals, -a & naturals);
}

/// Keeps the values of x whose magnitude is in a range.
bool narrow_magnitude(Store& store, Var x, Interval to) {
    return narrow(store, x, hull(interval(store, x) & -to, interval(store, x) & to));
}

bool narrow_absolute(Store& store, Var x, Var /*also_x*/, Var z) {
    return narrow(store, z, magnitudes(interval(store, x))) &&
           narrow_magnitude(store, x, interval(store, z));
}

bool narrow_product(Store& store, Var x, Var y, Var z) {
    const auto narrow_factor = [&](Var factor, Var other) {
        // The shortcut is for the many products of numbers that are not negative.
        if (store.min(z) >= 0 && store.min(factor) >= 0 && store.min(other) >= 0 &&
            Wide{store.max(factor)} * store.min(other) <= store.max(z) &&
            Wide{store.min(factor)} * store.max(other) >= store.min(z)) {
            return true;
        }
        return narrow(store, factor, rough_quotient(interval(store, z), interval(store, other)));
    };
    return narrow(store, z, interval(store, x) * interval(store, y)) && narrow_factor(x, y) &&
           narrow_factor(y, x);
}

bool narrow_power(Store& store, Var x, Var z, std::uint64_t exponent) {
    return narrow(store, z, raised(interval(store, x), exponent)) &&
           (exponent == 0 ||
            narrow(store, x, root(interval(store, z), exponent, interval(store, x))));
}

bool narrow_square(Store& store, Var x, Var /*also_x*/, Var z) {
    return narrow_power(store, x, z, 2);
}

/// The hull of `f` at the corners of `a` and of each side of the divisor y.
template <class Function>
Interval over_corners(Interval a, Interval y, const Function& f) {
    Interval result;
    for (const Interval side : {y & -positives, y & positives}) {
        for (const Wide first : {a.low, a.high}) {
            if (!side.empty()) {
                result = hull(result, hull(f(first, side.low), f(first, side.high)));
            }
        }
    }
    return result;
}

bool narrow_quotient(Store& store, Var x, Var y, Var z) {
    const auto quotients = [](Wide dividend, Wide divisor) {
        const Value result = static_cast<Value>(dividend) / static_cast<Value>(divisor);
        return Interval{result, result};
    };
    const auto dividends = [](Wide result, Wide divisor) {
        const Wide product = result * divisor;
        const Wide rest = magnitude(divisor) - 1;
        return Interval{product > 0 ? product : product - rest,
                        product < 0 ? product : product + rest};
    };
    if (!store.remove(y, 0) ||
        !narrow(store, z, over_corners(interval(store, x), interval(store, y), quotients)) ||
        !narrow(store, x, over_corners(interval(store, z), interval(store, y), dividends))) {
        return false;
    }
    const Interval dividend = magnitudes(interval(store, x));
    const Interval result = magnitudes(interval(store, z));
    return narrow_magnitude(store, y,
                            {dividend.low / (result.high + 1) + 1,
                             result.low == 0 ? largest_value : dividend.high / result.low});
}

/// The hull of the dividends in `a`, which are not negative, that leave a remainder in `rests`.
Interval with_remainder(Interval a, Wide divisor, Interval rests) {
    rests = rests & Interval{0, divisor - 1};
    if (a.empty() || rests.empty()) {
        return {};
    }
    const Wide first = a.low % divisor;
    const Wide last = a.high % divisor;
    return {a.low - first + (first > rests.high ? divisor + rests.low : std::max(first, rests.low)),
            a.high - last + (last < rests.low ? rests.high - divisor : std::min(last, rests.high))};
}

/// The hull of the remainders of the dividends in `a`, which are not negative.
Interval remainders(Interval a, Interval divisor) {
    if (a.empty()) {
        return {};
    }
    if (divisor.low == divisor.high && a.low / divisor.low == a.high / divisor.low) {
        return {a.low % divisor.low, a.high % divisor.low};
    }
    return {0, std::min(a.high, divisor.high - 1)};
}

bool narrow_remainder(Store& store, Var x, Var y, Var z) {
    if (!store.remove(y, 0)) {
        return false;
    }
    const Interval divisor = magnitudes(interval(store, y));
    const Interval above = interval(store, x) & naturals;
    const Interval below = -interval(store, x) & naturals;
    if (!narrow(store, z, hull(remainders(above, divisor), -remainders(below, divisor)))) {
        return false;
    }
    const Interval rests = interval(store, z);
    const Interval dividends = store.fixed(y)
                                   ? hull(with_remainder(above, divisor.low, rests),
                                          -with_remainder(below, divisor.low, -rests))
                                   : Interval{rests.low > 0 ? rests.low : -largest_value,
                                              rests.high < 0 ? rests.high : largest_value};
    return narrow(store, x, dividends) &&
           narrow_magnitude(store, y, {magnitudes(rests).low + 1, largest_value});
}

bool narrow_any_power(Store& store, Var x, Var y, Var z) {
    if (store.max(y) < 0) {
        const bool known = store.fixed(x) && store.fixed(y);
        const Wide result = known ? raised(store.value(x), -store.value(y)) : 0;
        return store.remove(x, 0) && (known ? store.assign(z, static_cast<Value>(1 / result))
                                            : narrow(store, z, {-1, 1}));
    }
    if (store.fixed(y)) {
        return narrow_power(store, x, z, store.value(y));
    }
    if (store.min(x) < 1 || store.min(y) < 0) {
        return true;
    }
    // A base above 1 has no power of 64 among the values.
    Value most = std::min<Value>(store.max(y), 64);
    while (most >= 0 && raised(store.min(x), most) > store.max(z)) {
        --most;
    }
    return (store.min(x) == 1 || store.set_max(y, most)) &&
           narrow(store, z,
                  {raised(store.min(x), store.min(y)), raised(store.max(x), store.max(y))});
}

} // namespace

PropagatorPtr absolute(Var x, Var result) {
    return std::make_unique<Operation<narrow_absolute>>(Vars{x, result});
}

PropagatorPtr times(Var x, Var y, Var result) {
    if (x == y) {
        return std::make_unique<Operation<narrow_square>>(Vars{x, result});
    }
    return std::make_unique<Operation<narrow_product>>(Vars{x, y, result});
}

PropagatorPtr quotient(Var x, Var y, Var result) {
    return std::make_unique<Operation<narrow_quotient>>(Vars{x, y, result});
}

PropagatorPtr remainder(Var x, Var y, Var result) {
    return std::make_unique<Operation<narrow_remainder>>(Vars{x, y, result});
}

PropagatorPtr power(Var base, Var exponent, Var result) {
    return std::make_unique<Operation<narrow_any_power>>(Vars{base, exponent, result});
}

} // namespace cptrace::reference
