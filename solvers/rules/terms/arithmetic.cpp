#include <cptrace/solvers/rules/terms/arithmetic.hpp>

#include <cptrace/solvers/rules/terms/numbers.hpp>

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace cptrace::rules {
namespace {

struct Function {
    std::string_view name;
    Operation operation;
};

// clang-format off
constexpr auto functions = [] {
    using enum Operation;
    return std::to_array<Function>({
        {"+", add}, {"-", subtract}, {"*", multiply}, {"/", divide}, {"rdiv", exact_divide},
        {"min", minimum}, {"max", maximum}, {"**", power}, {"^", caret}, {"atan2", arc_tangent_of},
        {"atan", arc_tangent_of}, {"//", quotient}, {"div", floor_quotient}, {"mod", modulo},
        {"rem", remainder}, {"gcd", gcd}, {"<<", shift_left}, {">>", shift_right}, {"/\\", bit_and},
        {"\\/", bit_or}, {"xor", bit_xor}, {"-", negate}, {"+", same}, {"abs", absolute},
        {"sign", sign}, {"round", round}, {"integer", round}, {"truncate", truncate},
        {"floor", floor}, {"ceiling", ceiling}, {"rational", rational}, {"rationalize", rationalize},
        {"numerator", numerator}, {"denominator", denominator}, {"\\", complement},
        {"msb", highest_bit}, {"random", random}, {"float", real}, {"sqrt", square_root},
        {"sin", sine}, {"cos", cosine}, {"tan", tangent}, {"asin", arc_sine}, {"acos", arc_cosine},
        {"atan", arc_tangent}, {"exp", exponential}, {"log", logarithm}, {"pi", pi}, {"e", e},
        {"inf", infinity}, {"infinite", infinity}});
}();
// clang-format on

std::size_t operands_of(Operation operation) {
    return operation >= Operation::pi ? 0 : operation >= Operation::negate ? 1 : 2;
}

[[noreturn]] void refuse_operand(Operation operation, std::string_view needed, Term given) {
    throw Fault(fmt::format("{} needs {}, not {:.40}",
                            std::ranges::find(functions, operation, &Function::operation)->name,
                            needed, number_text(given)));
}

void require_divisor(Term number) {
    if (compare_numbers(number, Term::small(0)) == 0) {
        throw Fault("division by zero");
    }
}

/// The first convergent of the continued fraction that gives the same float.
mpq_class simplest_rational(double value) {
    mpq_class rest(std::abs(value));
    std::array<mpz_class, 2> numerators{0, 1};
    std::array<mpz_class, 2> denominators{1, 0};
    while (true) {
        const mpz_class whole = rest.get_num() / rest.get_den();
        numerators = {numerators[1], whole * numerators[1] + numerators[0]};
        denominators = {denominators[1], whole * denominators[1] + denominators[0]};
        rest -= whole;
        if (rest == 0 || (mpz_sizeinbase(denominators[1].get_mpz_t(), 2) < 1000 &&
                          numerators[1].get_d() / denominators[1].get_d() == std::abs(value))) {
            return {value < 0 ? mpz_class(-numerators[1]) : numerators[1], denominators[1]};
        }
        rest = 1 / rest;
    }
}

double real_function(Operation operation, double x) {
    using Real = double (*)(double);
    constexpr std::array<Real, 9> table{std::sqrt, std::sin,  std::cos, std::tan, std::asin,
                                        std::acos, std::atan, std::exp, std::log};
    const auto position = static_cast<int>(operation) - static_cast<int>(Operation::square_root);
    return operation == Operation::real ? x : table.at(position)(x);
}

} // namespace

Arithmetic::Arithmetic(Atoms& atoms, Heap& heap) : atoms_(atoms), heap_(heap) {
    for (const auto& [name, operation] : functions) {
        operations_[Term::functor(atoms.intern(name), operands_of(operation)).bits()] = operation;
    }
}

Operation Arithmetic::operation(Term functor) const {
    const auto found = operations_.find(functor.bits());
    return found == operations_.end() ? Operation::none : found->second;
}

Term Arithmetic::evaluate(Term expression) {
    expression = resolved(expression);
    if (expression.is_number()) {
        return expression;
    }
    pending_.assign({{expression, Operation::none}});
    values_.clear();
    for (std::size_t left = 16 * heap_.words() + (1U << 24U); !pending_.empty(); --left) {
        const auto [term, ready] = pending_.back();
        pending_.pop_back();
        if (ready != Operation::none) {
            const std::size_t first = values_.size() - term.arity();
            const Term result = term.is_atom() ? apply(ready, Term::small(0), Term::small(0))
                                               : apply(ready, values_[first], values_.back());
            values_.resize(first);
            values_.push_back(result);
        } else if (term.is_number()) {
            values_.push_back(term);
        } else if (term.is_variable() || left < pending_.size() + 2) {
            throw Fault(term.is_variable() ? "arithmetic needs the value of an unbound variable"
                                           : "an expression is cyclic");
        } else if (term.is_string() || operation(term.functor()) == Operation::none) {
            throw Fault(fmt::format("{}/{} is no number, and no arithmetic function",
                                    atoms_.text(term.name()), term.arity()));
        } else {
            pending_.emplace_back(term, operation(term.functor()));
            for (std::size_t i = term.arity(); i-- > 0;) {
                pending_.emplace_back(resolved(term[i]), Operation::none);
            }
        }
    }
    return values_.back();
}

Term Arithmetic::apply(Operation operation, Term a, Term b) {
    if (a.is_small() && b.is_small()) {
        if (const Term quick = apply_quickly(operation, a.value(), b.value())) {
            return quick;
        }
    }
    if (operation >= Operation::pi) {
        return real_term(heap_, operation == Operation::pi  ? std::numbers::pi
                                : operation == Operation::e ? std::numbers::e
                                                            : HUGE_VAL);
    }
    return operation >= Operation::real       ? finite(real_function(operation, to_real(a)), a, a)
           : operation >= Operation::negate   ? of_one(operation, a)
           : operation >= Operation::quotient ? of_integers(operation, a, b)
                                              : of_two(operation, a, b);
}

/// Infinity may come only from infinity.
Term Arithmetic::finite(double value, Term a, Term b) {
    const auto infinite = [](Term number) {
        return number.is(Kind::real) && std::isinf(to_real(number));
    };
    if (std::isinf(value) && !infinite(a) && !infinite(b)) {
        throw Fault("the result is too large for a float");
    }
    return real_term(heap_, value);
}

Term Arithmetic::of_two(Operation operation, Term a, Term b) {
    using enum Operation;
    if (operation == minimum || operation == maximum) {
        return (compare_numbers(a, b) <= 0) == (operation == minimum) ? a : b;
    }
    if (operation == power || operation == caret) {
        return raised(operation, a, b);
    }
    if (operation == divide || operation == exact_divide) {
        require_divisor(b);
    }
    const bool whole = a.is_integer() && b.is_integer();
    if (a.is(Kind::real) || b.is(Kind::real) || operation == arc_tangent_of) {
        if (operation == exact_divide) {
            refuse_operand(operation, "a rational", a.is(Kind::real) ? a : b);
        }
        const double x = to_real(a);
        const double y = to_real(b);
        return finite(operation == add        ? x + y
                      : operation == subtract ? x - y
                      : operation == multiply ? x * y
                      : operation == divide   ? x / y
                                              : std::atan2(x, y),
                      a, b);
    }
    if (whole && operation <= multiply) {
        (operation == add ? mpz_add
         : operation == subtract
             ? mpz_sub
             : mpz_mul)(integer_.get_mpz_t(), Exact(a).integer(), Exact(b).integer());
        return integer_term(heap_, integer_.get_mpz_t());
    }
    (operation == add        ? mpq_add
     : operation == subtract ? mpq_sub
     : operation == multiply
         ? mpq_mul
         : mpq_div)(rational_.get_mpq_t(), Exact(a).rational(), Exact(b).rational());
    const Term result = rational_term(heap_, rational_.get_mpq_t());
    const bool inexact = whole && operation == divide && !result.is_integer() && !prefer_rationals;
    return inexact ? finite(to_real(result), a, b) : result;
}

Term Arithmetic::raised(Operation operation, Term base, Term exponent) {
    const bool negative = compare_numbers(exponent, Term::small(0)) < 0;
    const bool unit = base.is_small() && std::abs(base.value()) <= 1;
    const bool fraction = negative && base.is_integer() && !unit && !prefer_rationals;
    if (negative) {
        require_divisor(base);
    }
    if (fraction && operation == Operation::caret && exponent.is_integer()) {
        refuse_operand(operation, "a float for a negative power", base);
    }
    if (base.is(Kind::real) || !exponent.is_integer() || fraction) {
        return finite(std::pow(to_real(base), to_real(exponent)), base, exponent);
    }
    const Exact exact(base);
    const std::size_t bits = std::max(mpz_sizeinbase(exact.integer(), 2),
                                      mpz_sizeinbase(mpq_denref(exact.rational()), 2));
    if (!exponent.is_small() || (!unit && static_cast<std::size_t>(std::abs(exponent.value())) >
                                              2 * most_number_bits / bits)) {
        throw Fault("a number has more than 20 million digits, the limit");
    }
    mpz_pow_ui(rational_.get_num_mpz_t(), exact.integer(), std::abs(exponent.value()));
    mpz_pow_ui(rational_.get_den_mpz_t(), mpq_denref(exact.rational()), std::abs(exponent.value()));
    if (negative) {
        mpq_inv(rational_.get_mpq_t(), rational_.get_mpq_t());
    }
    return rational_term(heap_, rational_.get_mpq_t());
}

Term Arithmetic::of_integers(Operation operation, Term a, Term b) {
    using enum Operation;
    if (!a.is_integer() || !b.is_integer()) {
        refuse_operand(operation, "an integer", a.is_integer() ? b : a);
    }
    if (operation <= remainder) {
        require_divisor(b);
    }
    if (operation == shift_left || operation == shift_right) {
        if (!b.is_small() || static_cast<std::size_t>(std::abs(b.value())) > most_number_bits) {
            refuse_operand(operation, "a smaller shift", b);
        }
        ((operation == shift_left) == (b.value() >= 0) ? mpz_mul_2exp : mpz_fdiv_q_2exp)(
            integer_.get_mpz_t(), Exact(a).integer(), std::abs(b.value()));
    } else {
        using Binary = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);
        constexpr std::array<Binary, 10> table{mpz_tdiv_q, mpz_fdiv_q, mpz_fdiv_r, mpz_tdiv_r,
                                               mpz_gcd,    nullptr,    nullptr,    mpz_and,
                                               mpz_ior,    mpz_xor};
        table.at(static_cast<int>(operation) - static_cast<int>(quotient))(
            integer_.get_mpz_t(), Exact(a).integer(), Exact(b).integer());
    }
    return integer_term(heap_, integer_.get_mpz_t());
}

Term Arithmetic::of_one(Operation operation, Term a) {
    using enum Operation;
    const int own_sign = std::clamp(compare_numbers(a, Term::small(0)), -1, 1);
    if (operation == same || (operation == absolute && own_sign >= 0)) {
        return a;
    }
    if (operation == negate || operation == absolute) {
        return of_two(multiply, Term::small(-1), a);
    }
    if (operation == sign) {
        return a.is(Kind::real) ? real_term(heap_, own_sign) : Term::small(own_sign);
    }
    if (operation >= complement &&
        (!a.is_integer() || (operation != complement && own_sign <= 0))) {
        refuse_operand(operation, operation == complement ? "an integer" : "a positive integer", a);
    }
    if (!a.is(Kind::real)) {
        return of_exact(operation, mpq_class(Exact(a).rational()));
    }
    const double value = to_real(a);
    if (std::isinf(value) || operation >= numerator) {
        refuse_operand(operation, operation >= numerator ? "a rational" : "a finite number", a);
    }
    return of_exact(operation,
                    operation == rationalize ? simplest_rational(value) : mpq_class(value));
}

Term Arithmetic::of_exact(Operation operation, const mpq_class& value) {
    using enum Operation;
    const mpz_class& above = value.get_num();
    const mpz_class& below = value.get_den();
    switch (operation) {
    case round:
        integer_ = (2 * above + sgn(above) * below) / (2 * below);
        break;
    case truncate:
    case floor:
    case ceiling:
        (operation == truncate ? mpz_tdiv_q
         : operation == floor
             ? mpz_fdiv_q
             : mpz_cdiv_q)(integer_.get_mpz_t(), above.get_mpz_t(), below.get_mpz_t());
        break;
    case numerator:
    case denominator:
        integer_ = operation == numerator ? above : below;
        break;
    case complement:
        integer_ = ~above;
        break;
    case highest_bit:
        integer_ = mpz_sizeinbase(above.get_mpz_t(), 2) - 1;
        break;
    case random:
        integer_ = 0;
        for (std::size_t limbs = mpz_size(above.get_mpz_t()) + 1; limbs > 0; --limbs) {
            integer_ = (integer_ << 64U) + random_();
        }
        integer_ %= above;
        break;
    default:
        return rational_term(heap_, value.get_mpq_t());
    }
    return integer_term(heap_, integer_.get_mpz_t());
}

} // namespace cptrace::rules
