#include <cptrace/solvers/reference/constraints/polynomial.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/reference/constraints/interval.hpp>

namespace cptrace::reference {
namespace {

struct Monomial {
    Value coefficient;
    std::vector<std::pair<Var, std::uint64_t>> powers;

    /// Without the power of one variable, if one is given.
    [[nodiscard]] Interval hull(const Store& store, Var without = Var::none) const {
        Interval product{coefficient, coefficient};
        for (const auto& [x, exponent] : powers) {
            product = x == without ? product : product * raised(interval(store, x), exponent);
        }
        return product;
    }

    /// The greatest magnitude of any part of it, or more than `largest_sum`.
    [[nodiscard]] Wide greatest(const Store& store) const {
        Wide product = magnitude(Wide{coefficient});
        for (const auto& [x, exponent] : powers) {
            const auto [low, high] = store.declared_bounds(x);
            const Wide base = std::max({magnitude(low), magnitude(high), Value{1}});
            if (__builtin_mul_overflow(product, raised(base, exponent), &product)) {
                return largest_sum + 1;
            }
        }
        return std::min(product, largest_sum + 1);
    }
};

class OnPolynomial : public Propagator {
public:
    explicit OnPolynomial(const Polynomial& polynomial) {
        for (const auto& [powers, coefficient] : polynomial.monomials()) {
            monomials_.push_back({coefficient, {powers.begin(), powers.end()}});
            for (const auto& power : powers) {
                variables_.push_back(power.first);
            }
        }
        std::ranges::sort(variables_);
        variables_.erase(std::unique(variables_.begin(), variables_.end()), variables_.end());
    }

    void attach(const Store& store, Watches& watches) override {
        Wide most = 0;
        for (const Monomial& monomial : monomials_) {
            if ((most += monomial.greatest(store)) > largest_sum) {
                throw Error("its polynomial can pass 2^125. Give its variables smaller domains");
            }
        }
        watch_each(watches, variables_, on::bounds);
    }

protected:
    std::vector<Monomial> monomials_;
    Vars variables_;
};

/// Each occurrence of a variable is narrowed by what the other monomials leave for its own.
class Direct final : public OnPolynomial {
public:
    Direct(const Polynomial& polynomial, bool is_equation)
        : OnPolynomial(polynomial), is_equation_(is_equation) {}

    Outcome propagate(Store& store) override {
        Interval total{0, 0};
        hulls_.clear();
        for (const Monomial& monomial : monomials_) {
            const Interval& own = hulls_.emplace_back(monomial.hull(store));
            total = {total.low + own.low, total.high + own.high};
        }
        if (total.low > 0 || (is_equation_ && total.high < 0)) {
            return Outcome::failed;
        }
        if (total.high <= 0 && (!is_equation_ || total.low == 0)) {
            return Outcome::entailed;
        }
        for (std::size_t i = 0; i < monomials_.size(); ++i) {
            const Interval room{is_equation_ ? hulls_[i].high - total.high : everything.low,
                                hulls_[i].low - total.low};
            for (const auto& [x, exponent] : monomials_[i].powers) {
                const Interval power = room / monomials_[i].hull(store, x);
                if (!narrow(store, x, root(power, exponent, interval(store, x)))) {
                    return Outcome::failed;
                }
            }
        }
        return Outcome::progress;
    }

    [[nodiscard]] bool costly() const override { return variables_.size() > 2; }

private:
    bool is_equation_;
    std::vector<Interval> hulls_;
};

class NonZero final : public OnPolynomial {
public:
    using OnPolynomial::OnPolynomial;

    Outcome propagate(Store& store) override {
        Var open = Var::none;
        for (const Var x : variables_) {
            if (!store.fixed(x) && std::exchange(open, x) != Var::none) {
                return Outcome::fixpoint;
            }
        }
        if (open == Var::none) {
            return unless_failed(value_at(store, open, 0) != 0, Outcome::entailed);
        }
        const auto trim = [&](Value bound) {
            return value_at(store, open, bound) != 0 || store.remove(open, bound);
        };
        return unless_failed(trim(store.min(open)) && trim(store.max(open)), Outcome::progress);
    }

private:
    [[nodiscard]] Wide value_at(const Store& store, Var open, Value value) const {
        Wide sum = 0;
        for (const Monomial& monomial : monomials_) {
            Wide product = monomial.coefficient;
            for (const auto& [x, exponent] : monomial.powers) {
                product *= raised(x == open ? value : store.value(x), exponent);
            }
            sum += product;
        }
        return sum;
    }
};

/// Makes a variable for each monomial or product, once.
class Auxiliaries {
public:
    Auxiliaries(Solver& solver, Form form) : solver_(solver), form_(form) {}

    Var of(const Polynomial::Powers& powers) {
        if (powers.size() == 1 && powers.begin()->second == 1) {
            return powers.begin()->first;
        }
        if (const auto known = known_.find(powers); known != known_.end()) {
            return known->second;
        }
        Polynomial product;
        product.add(powers, 1);
        if (form_ == Form::products) {
            Polynomial::Powers rest = powers;
            const Var last = rest.rbegin()->first;
            if (--rest[last] == 0) {
                rest.erase(last);
            }
            product = Polynomial(of(rest)) * last;
        }
        const Var auxiliary = declare({1, {powers.begin(), powers.end()}});
        solver_.post(polynomial(product - auxiliary, Comparison::equal));
        return known_[powers] = auxiliary;
    }

private:
    Var declare(const Monomial& monomial) {
        const Wide most = monomial.greatest(solver_.store());
        if (most > largest_value) {
            throw Error("a monomial does not fit in 64 bits, so only the direct form can take it");
        }
        const auto bound = static_cast<Value>(most);
        return solver_.variable({.domain = {{{-bound, bound}}}, .introduced = true});
    }

    Solver& solver_;
    Form form_;
    std::map<Polynomial::Powers, Var> known_;
};

} // namespace

void Polynomial::add(const Powers& powers, Wide coefficient) {
    const Wide sum = monomials_[powers] + coefficient;
    if (magnitude(sum) > INT64_MAX) {
        throw Error("a coefficient does not fit in 64 bits");
    }
    if ((monomials_[powers] = static_cast<Value>(sum)) == 0) {
        monomials_.erase(powers);
    }
}

Polynomial operator+(Polynomial a, const Polynomial& b) {
    for (const auto& [powers, coefficient] : b.monomials()) {
        a.add(powers, coefficient);
    }
    return a;
}

Polynomial operator-(Polynomial a, const Polynomial& b) {
    return std::move(a) + -1 * b;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
    Polynomial product;
    for (const auto& [left, left_coefficient] : a.monomials()) {
        for (const auto& [right, right_coefficient] : b.monomials()) {
            Polynomial::Powers powers = left;
            for (const auto& [x, exponent] : right) {
                powers[x] += exponent;
            }
            product.add(powers, Wide{left_coefficient} * right_coefficient);
        }
    }
    return product;
}

PropagatorPtr polynomial(const Polynomial& polynomial, Comparison comparison) {
    if (comparison == Comparison::not_equal) {
        return std::make_unique<NonZero>(polynomial);
    }
    return std::make_unique<Direct>(polynomial, comparison == Comparison::equal);
}

void post_polynomial(Solver& solver, const Polynomial& given, Comparison comparison, Form form) {
    Auxiliaries auxiliaries(solver, form);
    Polynomial sum;
    for (const auto& [powers, coefficient] : given.monomials()) {
        const bool stays = form == Form::direct || powers.empty();
        sum.add(stays ? powers : Polynomial::Powers{{auxiliaries.of(powers), 1}}, coefficient);
    }
    solver.post(polynomial(sum, comparison));
}

} // namespace cptrace::reference
