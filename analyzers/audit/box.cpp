#include <cptrace/analyzers/audit/box.hpp>

#include <algorithm>

namespace cptrace::audit {
namespace {

constexpr Wide far = Hull::far;

bool is_far(Hull a) {
    return a.low <= -far || a.high >= far;
}

Hull checked(Hull result, Hull a, Hull b) {
    return is_far(result) || is_far(a) || is_far(b) ? Hull{-far, far} : result;
}

Wide product(Wide a, Wide b) {
    Wide result = 0;
    return __builtin_mul_overflow(a, b, &result) ? far : result;
}

} // namespace

Hull operator+(Hull a, Hull b) {
    return checked({a.low + b.low, a.high + b.high}, a, b);
}

Hull operator-(Hull a, Hull b) {
    return a + Hull{-b.high, -b.low};
}

Hull operator*(Hull a, Hull b) {
    const auto [low, high] = std::minmax({product(a.low, b.low), product(a.low, b.high),
                                          product(a.high, b.low), product(a.high, b.high)});
    return checked({low, high}, a, b);
}

Hull power(Hull base, std::uint64_t exponent) {
    if (exponent == 0) {
        return 1;
    }
    const Hull half = power(base, exponent / 2);
    Hull square = half * half;
    square.low = is_far(square) ? square.low : std::max<Wide>(square.low, 0);
    return exponent % 2 == 0 ? square : square * base;
}

Hull counted(Truth a) {
    return {a == Truth::yes ? 1 : 0, a == Truth::no ? 0 : 1};
}

Truth at_most(Hull a, Hull b) {
    return is_far(a) || is_far(b) ? Truth::maybe : truth(a.low > b.high, a.high <= b.low);
}

Truth same(Hull a, Hull b) {
    return at_most(a, b) & at_most(b, a);
}

bool Box::is_tuple() const {
    return std::ranges::all_of(sides,
                               [](const Side& side) { return side.range.low == side.range.high; });
}

Truth Box::is(Term term, Wide value) const {
    const Hull hull = (*this)(term);
    if (value < hull.low || value > hull.high || hull.is_single()) {
        return truth(hull.is_single() && hull.low == value);
    }
    const RangeSet* const domain = sides[number(term.variable)].values;
    return truth(domain != nullptr && !domain->contains(static_cast<std::int64_t>(value)), false);
}

Truth Box::equal(Term a, Term b) const {
    const Hull left = (*this)(a);
    const Hull right = (*this)(b);
    if (left.is_single() || right.is_single()) {
        return left.is_single() ? is(b, left.low) : is(a, right.low);
    }
    if (a == b || same(left, right) == Truth::no) {
        return truth(a == b);
    }
    const bool both_full =
        sides[number(a.variable)].values == nullptr && sides[number(b.variable)].values == nullptr;
    return truth(!both_full && !values(a).overlaps(values(b).ranges()), false);
}

Truth Box::within(Term term, const RangeSet& set) const {
    const RangeSet own = values(term);
    return truth(!set.overlaps(own.ranges()), set.includes(own.ranges()));
}

RangeSet Box::values(Term term) const {
    if (term.is_constant()) {
        return {{term.value, term.value}};
    }
    const Side& side = sides[number(term.variable)];
    return side.values == nullptr ? RangeSet{side.range} : RangeSet{side.range} & *side.values;
}

} // namespace cptrace::audit
