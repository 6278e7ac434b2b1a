// Sums against a constant.
#include <cptrace/solvers/reference/constraints/reified.hpp>
#include <cptrace/solvers/reference/constraints/sum.hpp>

namespace cptrace::reference {
namespace {

/// Lets a summand come to at most `slack` more than its least.
template <class Integer>
void limit(Store& store, Value coefficient, Var x, Integer slack) {
    const Integer weight = magnitude(coefficient);
    if ((Integer{store.max(x)} - store.min(x)) * weight > slack) {
        const Integer steps = weight == 1 ? slack : slack / weight;
        // With no negative slack, a value is always left.
        (void)(coefficient > 0 ? store.set_max(x, static_cast<Value>(store.min(x) + steps))
                               : store.set_min(x, static_cast<Value>(store.max(x) - steps)));
    }
}

/// Runs a condition's `narrow` and `rules_out` in the smaller integers that are safe.
template <class Derived>
struct OnSum : Condition {
    Sum sum;

    Outcome propagate(Store& store) {
        auto& self = static_cast<Derived&>(*this);
        return sum.is_narrow() ? self.template narrow<Value>(store)
                               : self.template narrow<Wide>(store);
    }
    [[nodiscard]] bool refuted(Store& store) {
        return sum.is_narrow() ? Derived::rules_out(sum.bounds<Value>(store))
                               : Derived::rules_out(sum.bounds<Wide>(store));
    }
    [[nodiscard]] bool costly() const { return sum.is_long(); }
};

struct AtMostZero : OnSum<AtMostZero> {
    static constexpr bool reads_target = false;

    void attach(const Store& store, Watches& watches) {
        sum.attach(store, watches, on::min, on::max);
    }
    static bool rules_out(auto total) { return total.low > 0; }
    template <class Integer>
    Outcome narrow(Store& store) {
        const auto total = sum.bounds<Integer>(store);
        if (total.low > 0 || total.high <= 0) {
            return unless_failed(total.low <= 0, Outcome::entailed);
        }
        for (const auto [coefficient, x] : sum.open()) {
            limit(store, coefficient, x, -total.low);
        }
        return Outcome::fixpoint;
    }
    [[nodiscard]] AtMostZero opposite() const { return {{{}, sum.negated(1)}}; }
};

struct NotZero;

struct Zero : OnSum<Zero> {
    void attach(const Store& store, Watches& watches) {
        sum.attach(store, watches, on::bounds, on::bounds);
    }
    static bool rules_out(auto total) { return total.low > 0 || total.high < 0; }
    template <class Integer>
    Outcome narrow(Store& store) {
        auto total = sum.bounds<Integer>(store);
        const std::span<const Summand> open = sum.open();
        // A few rounds save most wake-ups. More might not end before the user asks to stop.
        constexpr int most_rounds = 4;
        for (int round = 0; round < most_rounds; ++round) {
            const std::uint64_t reductions = store.reductions();
            for (const auto [coefficient, x] : open) {
                if (rules_out(total) || !narrow_one(store, coefficient, x, total)) {
                    return Outcome::failed;
                }
            }
            if (total.low == total.high) {
                return unless_failed(total.low == 0, Outcome::entailed);
            }
            if (store.reductions() == reductions) {
                return Outcome::fixpoint;
            }
        }
        return Outcome::progress;
    }
    template <class Integer>
    static bool narrow_one(Store& store, Value coefficient, Var x, Sum::Bounds<Integer>& total) {
        const Range before = store.bounds(x);
        const Integer weight = magnitude(coefficient);
        if ((Integer{before.high} - before.low) * weight <= std::min(-total.low, total.high)) {
            return true;
        }
        const auto steps = [&](Integer slack) { return weight == 1 ? slack : slack / weight; };
        const Integer up = steps(coefficient > 0 ? -total.low : total.high);
        const Integer down = steps(coefficient > 0 ? total.high : -total.low);
        if (before.high - down == before.low + up
                ? !store.assign(x, static_cast<Value>(before.low + up))
                : !store.set_bounds(x, before.high - down, before.low + up)) {
            return false;
        }
        const Integer raised = (Integer{store.min(x)} - before.low) * weight;
        const Integer lowered = (Integer{before.high} - store.max(x)) * weight;
        total.low += coefficient > 0 ? raised : lowered;
        total.high -= coefficient > 0 ? lowered : raised;
        return true;
    }
    [[nodiscard]] NotZero opposite() const;
};

struct NotZero : OnSum<NotZero> {
    void attach(const Store& store, Watches& watches) {
        sum.attach(store, watches, on::value, on::value);
    }
    static bool rules_out(auto total) { return total.low == 0 && total.high == 0; }
    template <class Integer>
    Outcome narrow(Store& store) {
        const Summand* last = nullptr;
        auto rest = sum.rest<Integer>();
        for (const Summand& summand : sum.open()) {
            if (store.fixed(summand.variable)) {
                rest += Integer{summand.coefficient} * store.value(summand.variable);
            } else if (std::exchange(last, &summand) != nullptr) {
                return Outcome::fixpoint;
            }
        }
        if (last == nullptr) {
            return unless_failed(rest != 0, Outcome::entailed);
        }
        const Value coefficient = last->coefficient;
        const Integer value =
            magnitude(coefficient) == 1 ? -rest * coefficient : -rest / coefficient;
        return unless_failed(value * coefficient != -rest ||
                                 store.remove(last->variable, saturated(value)),
                             Outcome::entailed);
    }
    [[nodiscard]] Zero opposite() const { return {{{}, sum}}; }
};

NotZero Zero::opposite() const {
    return {{{}, sum}};
}

/// Tries every tuple of all the variables but the one with most values, whose value then follows.
class ZeroOnDomains final : public Propagator {
public:
    explicit ZeroOnDomains(Sum sum) : bounds_{{{}, std::move(sum)}} {}

    void attach(const Store& store, Watches& watches) override {
        bounds_.sum.attach(store, watches, on::domain, on::domain);
    }
    Outcome propagate(Store& store) override {
        const Outcome outcome = bounds_.propagate(store);
        if (outcome == Outcome::failed || outcome == Outcome::entailed) {
            return outcome;
        }
        order_.assign(bounds_.sum.open().begin(), bounds_.sum.open().end());
        std::ranges::sort(order_, {}, [&](Summand each) { return store.size(each.variable); });
        double tuples = 1;
        for (const Summand& summand : std::span(order_).first(order_.size() - 1)) {
            tuples *= static_cast<double>(store.size(summand.variable));
        }
        if (tuples > most_tuples) {
            return outcome;
        }
        supported_.resize(order_.size());
        std::ranges::for_each(supported_, &std::vector<Value>::clear);
        return unless_failed(extend(store, 0, bounds_.sum.rest<Wide>()) && keep_supported(store),
                             Outcome::fixpoint);
    }
    [[nodiscard]] bool costly() const override { return true; }

private:
    static constexpr double most_tuples = 20'000;

    /// Whether the variables from `position` on can bring `total` to 0.
    bool extend(const Store& store, std::size_t position, Wide total) {
        const auto [coefficient, x] = order_[position];
        if (position + 1 == order_.size()) {
            const Wide value =
                magnitude(coefficient) == 1 ? -total * coefficient : -total / coefficient;
            const bool fits = value * coefficient == -total && store.contains(x, saturated(value));
            if (fits) {
                supported_[position].push_back(static_cast<Value>(value));
            }
            return fits;
        }
        bool any = false;
        for (const Value value : store.values(x)) {
            if (extend(store, position + 1, total + Wide{coefficient} * value)) {
                supported_[position].push_back(value);
                any = true;
            }
        }
        return any;
    }

    bool keep_supported(Store& store) {
        for (std::size_t i = 0; i < order_.size(); ++i) {
            std::ranges::sort(supported_[i]);
            kept_.clear();
            for (const Value value : supported_[i]) {
                kept_.add(value);
            }
            if (!store.keep(order_[i].variable, kept_.ranges())) {
                return false;
            }
        }
        return true;
    }

    Zero bounds_;
    std::vector<Summand> order_;
    std::vector<std::vector<Value>> supported_;
    RangeList kept_;
};

} // namespace

PropagatorPtr linear(std::vector<Summand> sum, Comparison comparison, Value constant,
                     Reification reification) {
    Sum difference(std::move(sum), constant);
    if (comparison == Comparison::equal) {
        return reify(Zero{{{}, std::move(difference)}}, reification);
    }
    if (comparison == Comparison::not_equal) {
        return reify(NotZero{{{}, std::move(difference)}}, reification);
    }
    const std::span<const Summand> pair = difference.open();
    if (pair.size() == 2 && magnitude(pair[0].coefficient) == 1 &&
        pair[0].coefficient == -pair[1].coefficient && constant != INT64_MIN) {
        const std::size_t first = pair[0].coefficient == 1 ? 0 : 1;
        return precedes(pair[first].variable, -constant, pair[1 - first].variable, reification);
    }
    return reify(AtMostZero{{{}, std::move(difference)}}, reification);
}

PropagatorPtr linear_on_domains(std::vector<Summand> sum, Value constant) {
    return std::make_unique<ZeroOnDomains>(Sum(std::move(sum), constant));
}

} // namespace cptrace::reference
