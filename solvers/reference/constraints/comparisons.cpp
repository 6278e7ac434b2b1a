// One variable against another, or against a set of values.
#include <cptrace/solvers/reference/constraints/reified.hpp>

namespace cptrace::reference {
namespace {

struct Precedes : Condition {
    static constexpr bool reads_target = false;
    Var x;
    Var y;
    Wide gap;

    void attach(const Store& /*store*/, Watches& watches) const {
        // In an order that the opposite shares.
        watches.push_back({std::min(x, y), x < y ? on::min : on::max});
        watches.push_back({std::max(x, y), x < y ? on::max : on::min});
    }
    Outcome propagate(Store& store) const {
        if (x == y) {
            return unless_failed(gap <= 0, Outcome::entailed);
        }
        if (!store.set_max(x, saturated(store.max(y) - gap)) ||
            !store.set_min(y, saturated(store.min(x) + gap))) {
            return Outcome::failed;
        }
        return store.max(x) + gap <= store.min(y) ? Outcome::entailed : Outcome::fixpoint;
    }
    [[nodiscard]] bool refuted(const Store& store) const {
        return x == y ? gap > 0 : store.min(x) + gap > store.max(y);
    }
    [[nodiscard]] Precedes opposite() const { return {{}, y, x, 1 - gap}; }
};

struct Different;

struct Same : Condition {
    static constexpr bool reads_target = false;
    Var x;
    Var y;

    void attach(const Store& /*store*/, Watches& watches) const {
        watch_each(watches, std::array{x, y}, on::domain);
    }
    Outcome propagate(Store& store) const {
        if (!store.keep(x, y) || !store.keep(y, x)) {
            return Outcome::failed;
        }
        return store.fixed(x) ? Outcome::entailed : Outcome::fixpoint;
    }
    [[nodiscard]] bool refuted(const Store& store) const {
        return store.fixed(y) ? !store.contains(x, store.value(y)) : !store.meets(x, y);
    }
    [[nodiscard]] Different opposite() const;
};

struct Different : Condition {
    Var x;
    Var y;

    void attach(const Store& /*store*/, Watches& watches) const {
        watch_each(watches, std::array{x, y}, on::value);
    }
    Outcome propagate(Store& store) const {
        if (store.fixed(y)) {
            return unless_failed(store.remove(x, store.value(y)), Outcome::entailed);
        }
        if (store.fixed(x)) {
            return unless_failed(store.remove(y, store.value(x)), Outcome::entailed);
        }
        return unless_failed(x != y, Outcome::fixpoint);
    }
    [[nodiscard]] bool refuted(const Store& store) const {
        return x == y || (store.fixed(x) && store.bounds(x) == store.bounds(y));
    }
    [[nodiscard]] Same opposite() const { return {{}, x, y}; }
};

Different Same::opposite() const {
    return {{}, x, y};
}

struct Within : Condition {
    static constexpr SolverEvents refutation_reads = on::domain;
    Var x;
    RangeSet values;

    void attach(const Store& /*store*/, Watches& watches) const { watches.push_back({x, 0}); }
    Outcome propagate(Store& store) const {
        return unless_failed(store.keep(x, values.ranges()), Outcome::entailed);
    }
    [[nodiscard]] bool refuted(const Store& store) const {
        return !store.meets(x, values.ranges());
    }
    [[nodiscard]] Within opposite() const { return {{}, x, RangeSet{any_value} - values}; }
};

} // namespace

PropagatorPtr equal(Var x, Var y, Reification reification) {
    return reify(Same{{}, x, y}, reification);
}

PropagatorPtr not_equal(Var x, Var y, Reification reification) {
    return reify(Different{{}, x, y}, reification);
}

PropagatorPtr precedes(Var x, Value gap, Var y, Reification reification) {
    return reify(Precedes{{}, x, y, gap}, reification);
}

PropagatorPtr member(Var x, const RangeSet& values, Reification reification) {
    return reify(Within{{}, x, RangeSet{any_value} & values}, reification);
}

} // namespace cptrace::reference
