// A sum of variables less a constant: what the linear constraints compare with 0.
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {

class Sum {
public:
    template <class Integer>
    struct Bounds {
        Integer low;
        Integer high;
    };

    /// Each variable gets one summand. Throws Error if a coefficient then overflows.
    Sum(std::vector<Summand> summands, Wide constant);

    /// Folds in the variables that are declared fixed. Throws Error if the sum can overflow.
    void attach(const Store& store, Watches& watches, SolverEvents if_positive,
                SolverEvents if_negative);

    [[nodiscard]] Sum negated(Wide plus) const;
    [[nodiscard]] bool is_long() const { return summands_.size() > longest_short; }
    /// Whether all the arithmetic on it fits in 64 bits.
    [[nodiscard]] bool is_narrow() const { return narrow_; }
    /// All but some that are fixed.
    [[nodiscard]] std::span<const Summand> open() const {
        return std::span(summands_).subspan(closed_);
    }
    /// What the rest come to.
    template <class Integer>
    [[nodiscard]] Integer rest() const {
        return static_cast<Integer>(constant_) + static_cast<Value>(closed_sum_);
    }

    template <class Integer>
    [[nodiscard]] Bounds<Integer> bounds(Store& store) {
        if (is_long() && narrow_) {
            close_fixed(store);
        }
        Bounds<Integer> total{rest<Integer>(), rest<Integer>()};
        for (const auto [coefficient, x] : open()) {
            const Integer at_min = Integer{coefficient} * store.min(x);
            const Integer at_max = Integer{coefficient} * store.max(x);
            total.low += std::min(at_min, at_max);
            total.high += std::max(at_min, at_max);
        }
        return total;
    }

private:
    static constexpr std::size_t longest_short = 4;

    void close_fixed(Store& store);

    std::vector<Summand> summands_;
    /// Cells of the store: how many summands at the front are fixed, and the bits of their sum.
    std::uint64_t closed_ = 0;
    std::uint64_t closed_sum_ = 0;
    bool narrow_ = false;
    /// Is added to the summands.
    Wide constant_;
};

} // namespace cptrace::reference
