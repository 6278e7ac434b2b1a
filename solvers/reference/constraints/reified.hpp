// Makes propagators, plain and reified, from conditions.
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {

/// The defaults for a condition. A condition has the functions of a Propagator, none virtual, and:
///
///     bool refuted(Store&)    whether it cannot hold; then `propagate` must fail too
///
/// When reified, it watches what it does alone together with what its opposite does.
struct Condition {
    static constexpr bool reads_target = true;
    /// What `refuted` reads of each variable, beyond what `propagate` does.
    static constexpr SolverEvents refutation_reads = 0;

    [[nodiscard]] static bool costly() { return false; }
};

[[nodiscard]] inline bool is_true(const Store& store, Literal literal) {
    return literal.positive ? store.min(literal.variable) > 0 : store.max(literal.variable) < 1;
}

[[nodiscard]] inline bool make_true(Store& store, Literal literal) {
    return store.assign(literal.variable, literal.positive ? 1 : 0);
}

template <class Holds>
class Plain final : public Propagator {
public:
    explicit Plain(Holds holds) : holds_(std::move(holds)) {}

    void attach(const Store& store, Watches& watches) override { holds_.attach(store, watches); }
    Outcome propagate(Store& store) override { return holds_.propagate(store); }
    [[nodiscard]] bool costly() const override { return holds_.costly(); }
    [[nodiscard]] bool reads_target() const override { return Holds::reads_target; }

private:
    Holds holds_;
};

/// Holds and Fails are opposites, and list the same variables in the same order.
template <class Holds, class Fails>
class Reified final : public Propagator {
public:
    Reified(Holds holds, Fails fails, Reification reification)
        : truth_(reification.truth), half_(reification.half), holds_(std::move(holds)),
          fails_(std::move(fails)) {}

    void attach(const Store& store, Watches& watches) override {
        Watches opposite;
        const std::size_t first = watches.size();
        holds_.attach(store, watches);
        fails_.attach(store, opposite);
        for (std::size_t i = 0; i < opposite.size(); ++i) {
            watches[first + i].events |=
                opposite[i].events | Holds::refutation_reads | Fails::refutation_reads;
        }
        watches.push_back({truth_.variable, on::value});
    }

    Outcome propagate(Store& store) override {
        if (store.fixed(truth_.variable)) {
            return is_true(store, truth_) ? holds_.propagate(store)
                   : half_                ? Outcome::entailed
                                          : fails_.propagate(store);
        }
        if (holds_.refuted(store)) {
            return unless_failed(make_true(store, !truth_), Outcome::entailed);
        }
        if (fails_.refuted(store)) {
            return unless_failed(half_ || make_true(store, truth_), Outcome::entailed);
        }
        return Outcome::fixpoint;
    }

    [[nodiscard]] bool costly() const override { return holds_.costly(); }

private:
    Literal truth_;
    bool half_;
    Holds holds_;
    Fails fails_;
};

/// The condition has a function `opposite`.
template <class Holds>
[[nodiscard]] PropagatorPtr reify(Holds holds, Reification reification) {
    if (reification.truth.variable == Var::none) {
        return std::make_unique<Plain<Holds>>(std::move(holds));
    }
    auto fails = holds.opposite();
    return std::make_unique<Reified<Holds, decltype(fails)>>(std::move(holds), std::move(fails),
                                                             reification);
}

} // namespace cptrace::reference
