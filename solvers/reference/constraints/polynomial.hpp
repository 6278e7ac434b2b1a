// Polynomial constraints on integer intervals, after Apt and Zoeteweij (LNAI 3010).
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/kernel/solver.hpp>

#include <map>

namespace cptrace::reference {

/// A sum of monomials, multiplied out. The operators throw Error if a coefficient overflows.
class Polynomial {
public:
    /// The variables of a monomial, each with its exponent. The constant has none.
    using Powers = std::map<Var, std::uint64_t>;

    Polynomial(Value constant = 0) { add({}, constant); }
    Polynomial(Var x) { add({{x, 1}}, 1); }

    void add(const Powers& powers, Wide coefficient);
    /// With their coefficients, of which none is 0.
    [[nodiscard]] const std::map<Powers, Value>& monomials() const { return monomials_; }

private:
    std::map<Powers, Value> monomials_;
};

[[nodiscard]] Polynomial operator+(Polynomial a, const Polynomial& b);
[[nodiscard]] Polynomial operator-(Polynomial a, const Polynomial& b);
[[nodiscard]] Polynomial operator*(const Polynomial& a, const Polynomial& b);

/// The polynomial against 0, in the direct form. A disequality only trims a bound.
[[nodiscard]] PropagatorPtr polynomial(const Polynomial& polynomial, Comparison comparison);

enum class Form : std::uint8_t {
    direct,
    /// A variable for each monomial, and one sum of them.
    monomials,
    /// A variable for each product of two.
    products,
};

/// Posts the polynomial against 0, with the variables and constraints that the form adds.
void post_polynomial(Solver& solver, const Polynomial& given, Comparison comparison,
                     Form form = Form::direct);

} // namespace cptrace::reference
