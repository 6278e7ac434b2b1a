// A set of tuples on which a constraint's definition is tried.
#pragma once

#include <cptrace/schema/arguments.hpp>

#include <functional>
#include <optional>

namespace cptrace::audit {

__extension__ using Wide = __int128;

/// Whether none, some or all of the tuples are solutions. `maybe` also means that it is not known.
enum class Truth : std::uint8_t { no, maybe, yes };

[[nodiscard]] constexpr Truth truth(bool holds) {
    return holds ? Truth::yes : Truth::no;
}
[[nodiscard]] constexpr Truth truth(bool never, bool always) {
    return never ? Truth::no : always ? Truth::yes : Truth::maybe;
}
[[nodiscard]] constexpr Truth operator!(Truth a) {
    return static_cast<Truth>(2 - number(a));
}
[[nodiscard]] constexpr Truth operator&(Truth a, Truth b) {
    return a < b ? a : b;
}
[[nodiscard]] constexpr Truth operator|(Truth a, Truth b) {
    return a < b ? b : a;
}

/// The values that an expression can have lie in it. An end that overflows stays at `far`.
struct Hull {
    static constexpr Wide far = (Wide{1} << 126U) - 1;

    Wide low = 0;
    Wide high = 0;

    Hull(Wide value = 0) : Hull(value, value) {}
    Hull(Wide from, Wide to) : low(from), high(to) {}

    [[nodiscard]] bool is_single() const { return low == high; }
};

[[nodiscard]] Hull operator+(Hull a, Hull b);
[[nodiscard]] Hull operator-(Hull a, Hull b);
[[nodiscard]] Hull operator*(Hull a, Hull b);
[[nodiscard]] Hull power(Hull base, std::uint64_t exponent);
/// As 0 or 1.
[[nodiscard]] Hull counted(Truth a);
[[nodiscard]] Truth at_most(Hull a, Hull b);
[[nodiscard]] Truth same(Hull a, Hull b);

/// A range of each variable's domain. Here a Term's variable is a position in the box.
struct Box {
    struct Side {
        /// Both ends are among the values.
        Range range;
        /// Null if the range has no holes.
        const RangeSet* values = nullptr;
    };

    std::vector<Side> sides;
    /// If it is set, a linear constraint takes it for the hull of its sum, and reads no term.
    std::optional<Hull> known_sum;

    [[nodiscard]] Hull operator()(Term term) const {
        const Range range =
            term.is_constant() ? Range{term.value, term.value} : sides[number(term.variable)].range;
        return {range.low, range.high};
    }
    [[nodiscard]] bool is_tuple() const;
    [[nodiscard]] Truth is(Term term, Wide value) const;
    [[nodiscard]] Truth equal(Term a, Term b) const;
    [[nodiscard]] Truth within(Term term, const RangeSet& set) const;

private:
    [[nodiscard]] RangeSet values(Term term) const;
};

/// For one tuple it says `yes` or `no`, unless its arithmetic overflows.
using Test = std::function<Truth(const Box&)>;

} // namespace cptrace::audit
