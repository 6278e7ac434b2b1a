#include <cptrace/solvers/rules/terms/numbers.hpp>

#include <fmt/format.h>
#include <gmpxx.h>

#include <cmath>
#include <cstring>

namespace cptrace::rules {
namespace {

static_assert(sizeof(mp_limb_t) == sizeof(Term));

void view_integer(mpz_ptr view, Term integer, mp_limb_t& spare) {
    if (integer.is_small()) {
        spare = std::abs(integer.value());
        mpz_roinit_n(view, &spare, integer.value() < 0 ? -1 : 1);
    } else {
        mpz_roinit_n(view, reinterpret_cast<const mp_limb_t*>(&integer[1]), integer[0].value());
    }
}

std::string real_text(double value) {
    constexpr double least_with_exponent = 1e15;
    std::string text = fmt::format("{}", value);
    if (std::abs(value) >= least_with_exponent && text.find('e') == std::string::npos) {
        text = fmt::format("{:.15e}", value);
        const std::size_t end = text.find('e');
        const std::size_t last = std::max(text.find_last_not_of('0', end - 1), text.find('.') + 1);
        text.erase(last + 1, end - last - 1);
    }
    const std::size_t exponent = std::min(text.find('e'), text.size());
    if (exponent < text.size() && text[exponent + 2] == '0') {
        text.erase(exponent + 2, 1);
    }
    return text.find('.') == std::string::npos ? text.insert(exponent, ".0") : text;
}

} // namespace

Exact::Exact(Term number) {
    const bool whole = number.is_integer();
    view_integer(mpq_numref(&value_), whole ? number : number[0], numerator_);
    view_integer(mpq_denref(&value_), whole ? Term::small(1) : number[1], denominator_);
}

Term integer_term(Heap& heap, mpz_srcptr value) {
    if (mpz_fits_slong_p(value) != 0 && Term::fits_small(mpz_get_si(value))) {
        return Term::small(mpz_get_si(value));
    }
    const std::size_t limbs = mpz_size(value);
    if (limbs * GMP_LIMB_BITS > most_number_bits) {
        throw Fault("a number has more than 20 million digits, the limit");
    }
    const Term big = heap.allocate(Term::header(Kind::big, limbs + 1));
    big[0] = Term::small(mpz_sgn(value) * static_cast<std::int64_t>(limbs));
    std::memcpy(static_cast<void*>(&big[1]), mpz_limbs_read(value), limbs * sizeof(mp_limb_t));
    return big;
}

Term rational_term(Heap& heap, mpq_srcptr value) {
    const Term numerator = integer_term(heap, mpq_numref(value));
    const Term denominator = integer_term(heap, mpq_denref(value));
    return denominator == Term::small(1)
               ? numerator
               : heap.make(Term::header(Kind::rational, 2), {{numerator, denominator}});
}

Term real_term(Heap& heap, double value) {
    if (std::isnan(value)) {
        throw Fault("the result is undefined");
    }
    return heap.make(Term::header(Kind::real, 1),
                     {{Term::of_bits(std::bit_cast<std::uint64_t>(value))}});
}

double to_real(Term number) {
    if (number.is_small() || number.is(Kind::real)) {
        return number.is_small() ? static_cast<double>(number.value())
                                 : std::bit_cast<double>(number[0].bits());
    }
    // GMP rounds towards 0, so the next double may be nearer.
    constexpr std::size_t widest = 1023;
    const Exact exact(number);
    const mpq_class value(exact.rational());
    if (mpz_sizeinbase(exact.integer(), 2) >
        mpz_sizeinbase(value.get_den_mpz_t(), 2) + widest - 1) {
        return sgn(value) * HUGE_VAL;
    }
    const double inner = value.get_d();
    const double outer = std::nextafter(inner, sgn(value) * HUGE_VAL);
    return abs(value - inner) <= abs(outer - value) ? inner : outer;
}

int compare_numbers(Term a, Term b) {
    if (a.is_small() && b.is_small()) {
        return int{a.value() > b.value()} - int{a.value() < b.value()};
    }
    if (a.is(Kind::real) || b.is(Kind::real)) {
        const double left = to_real(a);
        const double right = to_real(b);
        return int{left > right} - int{left < right};
    }
    return mpq_cmp(Exact(a).rational(), Exact(b).rational());
}

std::string number_text(Term number) {
    if (number.is(Kind::real)) {
        const double value = to_real(number);
        return std::isinf(value) ? (value < 0 ? "-inf" : "inf") : real_text(value);
    }
    return number.is_small()     ? std::to_string(number.value())
           : number.is_integer() ? mpz_class(Exact(number).integer()).get_str()
                                 : number_text(number[0]) + "r" + number_text(number[1]);
}

std::string decimal_text(Term number, std::size_t digits) {
    if (number.is(Kind::real)) {
        return fmt::format("{:.{}f}", to_real(number), digits);
    }
    const mpq_class value(Exact(number).rational());
    mpz_class scale;
    mpz_ui_pow_ui(scale.get_mpz_t(), 10, digits);
    const mpz_class rounded =
        (2 * abs(value.get_num()) * scale + value.get_den()) / (2 * value.get_den());
    std::string text = fmt::format("{:0>{}}", rounded.get_str(), digits + 1);
    text.insert(text.size() - digits, digits > 0 ? "." : "");
    return sgn(value) < 0 ? "-" + text : text;
}

} // namespace cptrace::rules
