// Clauses, conjunctions and parity.
#include <cptrace/solvers/reference/constraints/reified.hpp>

namespace cptrace::reference {
namespace {

/// A literal can only do harm by becoming false.
void watch_falsity(std::span<const Literal> literals, Watches& watches) {
    for (const Literal literal : literals) {
        watches.push_back({literal.variable, literal.positive ? on::max : on::min});
    }
}

std::vector<Literal> negations(std::vector<Literal> literals) {
    for (Literal& literal : literals) {
        literal = !literal;
    }
    return literals;
}

struct Conjunction;

struct Clause : Condition {
    /// Those that were last seen not to be false come first, so that a run seldom reads more.
    std::vector<Literal> literals;

    void attach(const Store& /*store*/, Watches& watches) const {
        watch_falsity(literals, watches);
    }
    Outcome propagate(Store& store) {
        std::size_t open = 0;
        for (Literal& literal : literals) {
            if (is_true(store, literal)) {
                return Outcome::entailed;
            }
            if (!store.fixed(literal.variable)) {
                std::swap(literal, literals[open]);
                if (++open == 2) {
                    return Outcome::fixpoint;
                }
            }
        }
        return unless_failed(open == 1 && make_true(store, literals.front()), Outcome::entailed);
    }
    [[nodiscard]] bool refuted(const Store& store) {
        for (Literal& literal : literals) {
            if (!is_true(store, !literal)) {
                std::swap(literal, literals.front());
                return false;
            }
        }
        return true;
    }
    [[nodiscard]] Conjunction opposite() const;
};

struct Conjunction : Condition {
    std::vector<Literal> literals;

    void attach(const Store& /*store*/, Watches& watches) const {
        watch_falsity(literals, watches);
    }
    Outcome propagate(Store& store) const {
        return unless_failed(
            std::ranges::all_of(literals, [&](Literal each) { return make_true(store, each); }),
            Outcome::entailed);
    }
    [[nodiscard]] bool refuted(const Store& store) const {
        return std::ranges::any_of(literals, [&](Literal each) { return is_true(store, !each); });
    }
    [[nodiscard]] Clause opposite() const { return {{}, negations(literals)}; }
};

Conjunction Clause::opposite() const {
    return {{}, negations(literals)};
}

class Odd final : public Propagator {
public:
    explicit Odd(Vars booleans) : booleans_(std::move(booleans)) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, booleans_, on::value);
    }
    Outcome propagate(Store& store) override {
        Var open = Var::none;
        Value missing = 1;
        for (const Var x : booleans_) {
            if (store.fixed(x)) {
                missing ^= store.value(x);
            } else if (std::exchange(open, x) != Var::none) {
                return Outcome::fixpoint;
            }
        }
        return unless_failed(open == Var::none ? missing == 0 : store.assign(open, missing),
                             Outcome::entailed);
    }

private:
    Vars booleans_;
};

/// A literal that is there twice would count as two that are open.
std::vector<Literal> without_repeats(std::vector<Literal> literals) {
    const auto key = [](Literal literal) { return std::pair(literal.variable, literal.positive); };
    std::ranges::sort(literals, {}, key);
    const auto same = [&](Literal a, Literal b) { return key(a) == key(b); };
    literals.erase(std::unique(literals.begin(), literals.end(), same), literals.end());
    return literals;
}

} // namespace

PropagatorPtr any_of(std::vector<Literal> literals, Reification reification) {
    return reify(Clause{{}, without_repeats(std::move(literals))}, reification);
}

PropagatorPtr all_of(std::vector<Literal> literals, Reification reification) {
    return reify(Conjunction{{}, without_repeats(std::move(literals))}, reification);
}

PropagatorPtr odd(Vars booleans) {
    return std::make_unique<Odd>(std::move(booleans));
}

} // namespace cptrace::reference
