// The maximum or the minimum of some variables, on bounds.
#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {
namespace {

/// A minimum is the maximum of the negated values.
template <bool Negated>
class Maximum final : public Propagator {
public:
    Maximum(Vars array, Var result) : array_(std::move(array)), result_(result) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, array_, on::bounds);
        watches.push_back({result_, on::bounds});
    }

    Outcome propagate(Store& store) override {
        Range reach{-INT64_MAX, -INT64_MAX};
        for (const Var x : array_) {
            const Range each = seen(store.bounds(x));
            reach = {std::max(reach.low, each.low), std::max(reach.high, each.high)};
        }
        if (!narrow(store, result_, reach)) {
            return Outcome::failed;
        }
        const Range result = seen(store.bounds(result_));
        const std::uint64_t reductions = store.reductions();
        Var candidate = Var::none;
        std::size_t candidates = 0;
        for (const Var x : array_) {
            if (!narrow(store, x, {-largest_value, result.high})) {
                return Outcome::failed;
            }
            if (seen(store.bounds(x)).high >= result.low) {
                candidate = x;
                ++candidates;
            }
        }
        if (candidates == 0 || (candidates == 1 && !narrow(store, candidate, result))) {
            return Outcome::failed;
        }
        return reach.low == result.high           ? Outcome::entailed
               : store.reductions() == reductions ? Outcome::fixpoint
                                                  : Outcome::progress;
    }

    [[nodiscard]] bool costly() const override { return array_.size() > 4; }

private:
    static Range seen(Range range) { return Negated ? Range{-range.high, -range.low} : range; }
    static bool narrow(Store& store, Var x, Range to) {
        return store.set_min(x, seen(to).low) && store.set_max(x, seen(to).high);
    }

    Vars array_;
    Var result_;
};

} // namespace

PropagatorPtr maximum(Vars array, Var result) {
    return std::make_unique<Maximum<false>>(std::move(array), result);
}

PropagatorPtr minimum(Vars array, Var result) {
    return std::make_unique<Maximum<true>>(std::move(array), result);
}

} // namespace cptrace::reference
