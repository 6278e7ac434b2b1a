// Integers of any size, exact rationals and floats, as terms.
#pragma once

#include <cptrace/solvers/rules/terms/heap.hpp>

#include <gmp.h>

#include <string>

namespace cptrace::rules {

inline constexpr std::size_t most_number_bits = std::size_t{1} << 26U;

/// An integer or a rational as GMP reads it, with no copy. It lasts until the heap collects.
class Exact {
public:
    explicit Exact(Term number);
    Exact(const Exact&) = delete;
    Exact& operator=(const Exact&) = delete;
    ~Exact() = default;

    [[nodiscard]] mpq_srcptr rational() const { return &value_; }
    /// The numerator.
    [[nodiscard]] mpz_srcptr integer() const { return mpq_numref(&value_); }

private:
    __mpq_struct value_{};
    mp_limb_t numerator_ = 0;
    mp_limb_t denominator_ = 0;
};

// Each number has one form, so that equal ones are identical. These throw Fault for one that has
// more than `most_number_bits`, or that is undefined.

[[nodiscard]] Term integer_term(Heap& heap, mpz_srcptr value);
[[nodiscard]] Term rational_term(Heap& heap, mpq_srcptr value);
[[nodiscard]] Term real_term(Heap& heap, double value);

[[nodiscard]] double to_real(Term number);
/// By value: below, equal to or above 0.
[[nodiscard]] int compare_numbers(Term a, Term b);
/// As Prolog writes it.
[[nodiscard]] std::string number_text(Term number);
/// Rounded to so many digits after the point, with halves away from 0.
[[nodiscard]] std::string decimal_text(Term number, std::size_t digits);

} // namespace cptrace::rules
