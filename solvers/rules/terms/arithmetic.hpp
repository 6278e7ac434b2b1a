// Evaluates expressions, as SWI-Prolog's is/2 does.
#pragma once

#include <cptrace/solvers/rules/terms/atoms.hpp>
#include <cptrace/solvers/rules/terms/heap.hpp>

#include <gmpxx.h>

#include <random>

namespace cptrace::rules {

// clang-format off
enum class Operation : std::uint8_t {
    none,
    // Of two numbers.
    add, subtract, multiply, divide, exact_divide, minimum, maximum, power, caret, arc_tangent_of,
    // Of two integers.
    quotient, floor_quotient, modulo, remainder, gcd, shift_left, shift_right, bit_and, bit_or, bit_xor,
    // Of one number.
    negate, same, absolute, sign, round, truncate, floor, ceiling, rational, rationalize,
    numerator, denominator, complement, highest_bit, random,
    // Of one number, with a float for a result.
    real, square_root, sine, cosine, tangent, arc_sine, arc_cosine, arc_tangent, exponential, logarithm,
    // Of none.
    pi, e, infinity,
};
// clang-format on

/// The functions throw Fault.
class Arithmetic {
public:
    Arithmetic(Atoms& atoms, Heap& heap);

    /// `none` if the functor is no function.
    [[nodiscard]] Operation operation(Term functor) const;
    Term evaluate(Term expression);
    /// Of numbers. A function of one takes it as both.
    Term apply(Operation operation, Term a, Term b);

    /// Null where it takes more than a machine instruction or two.
    [[nodiscard]] static Term apply_quickly(Operation operation, std::int64_t a, std::int64_t b) {
        std::int64_t result = INT64_MAX;
        if (operation == Operation::add) {
            result = a + b;
        } else if (operation == Operation::subtract) {
            result = a - b;
        } else if (operation == Operation::multiply) {
            result = __builtin_mul_overflow(a, b, &result) ? INT64_MAX : result;
        } else if (operation == Operation::modulo && b > 0) {
            result = a % b + (a % b < 0 ? b : 0);
        } else if (operation == Operation::quotient && b != 0) {
            result = a / b;
        } else if (operation == Operation::absolute || operation == Operation::negate) {
            result = a < 0 || operation == Operation::negate ? -a : a;
        }
        return Term::fits_small(result) ? Term::small(result) : Term();
    }

    /// SWI-Prolog's flag: whether dividing integers gives a rational, and not a float.
    bool prefer_rationals = false;

private:
    Term of_two(Operation operation, Term a, Term b);
    Term of_integers(Operation operation, Term a, Term b);
    Term of_one(Operation operation, Term a);
    Term of_exact(Operation operation, const mpq_class& value);
    Term raised(Operation operation, Term base, Term exponent);
    Term finite(double value, Term a, Term b);

    const Atoms& atoms_;
    Heap& heap_;
    std::unordered_map<std::uint64_t, Operation> operations_;
    mpz_class integer_;
    mpq_class rational_;
    std::mt19937_64 random_;
    std::vector<std::pair<Term, Operation>> pending_;
    std::vector<Term> values_;
};

} // namespace cptrace::rules
