// A variable that equals the element of an array at a variable index.
#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {
namespace {

class ValueElement final : public Propagator {
public:
    ValueElement(Var index, std::vector<Value> array, Var result)
        : index_(index), result_(result), values_(std::move(array)) {
        const std::vector<Value> given = values_;
        std::ranges::sort(values_);
        values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
        for (const Value value : given) {
            ranks_.push_back(std::ranges::lower_bound(values_, value) - values_.begin());
        }
        reached_.resize(values_.size() / 64 + 1);
    }

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, std::array{index_, result_}, on::domain);
    }

    Outcome propagate(Store& store) override {
        if (!store.set_bounds(index_, 1, std::ssize(ranks_))) {
            return Outcome::failed;
        }
        list_.clear();
        std::ranges::fill(reached_, 0);
        for (const Value index : store.values(index_)) {
            const std::uint32_t rank = ranks_[index - 1];
            if (store.contains(result_, values_[rank])) {
                reached_[rank / 64] |= std::uint64_t{1} << (rank % 64);
            } else {
                list_.add(index);
            }
        }
        if (!list_.empty() && !store.remove(index_, list_.ranges())) {
            return Outcome::failed;
        }
        list_.clear();
        for (std::size_t word = 0; word < reached_.size(); ++word) {
            for (std::uint64_t bits = reached_[word]; bits != 0; bits &= bits - 1) {
                list_.add(values_[64 * word + std::countr_zero(bits)]);
            }
        }
        if (count_values(list_.ranges()) != store.size(result_) &&
            !store.keep(result_, list_.ranges())) {
            return Outcome::failed;
        }
        return store.fixed(result_) ? Outcome::entailed : Outcome::fixpoint;
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    Var index_;
    Var result_;
    /// The distinct values in order, and where each element stands among them.
    std::vector<Value> values_;
    std::vector<std::uint32_t> ranks_;
    std::vector<std::uint64_t> reached_;
    RangeList list_;
};

class VariableElement final : public Propagator {
public:
    VariableElement(Var index, Vars array, Var result)
        : index_(index), result_(result), array_(std::move(array)) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, array_, on::domain);
        watch_each(watches, std::array{index_, result_}, on::domain);
    }

    Outcome propagate(Store& store) override {
        if (!store.set_bounds(index_, 1, std::ssize(array_)) ||
            (!store.fixed(index_) && !narrow_index(store))) {
            return Outcome::failed;
        }
        if (!store.fixed(index_)) {
            return unless_failed(narrow_result(store), Outcome::fixpoint);
        }
        const Var chosen = array_[store.value(index_) - 1];
        if (!store.keep(result_, chosen) || !store.keep(chosen, result_)) {
            return Outcome::failed;
        }
        return store.fixed(result_) ? Outcome::entailed : Outcome::fixpoint;
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    bool narrow_index(Store& store) {
        list_.clear();
        for (const Value index : store.values(index_)) {
            if (!store.meets(array_[index - 1], result_)) {
                list_.add(index);
            }
        }
        return list_.empty() || store.remove(index_, list_.ranges());
    }

    /// Goes up through the result's values, and leaps over those that no element has.
    bool narrow_result(Store& store) {
        if (store.fixed(result_)) {
            return true;
        }
        list_.clear();
        for (Value next = store.min(result_); next <= store.max(result_);) {
            const Value value = store.at_least(result_, next);
            next = first_offered(store, value);
            if (next > value) {
                list_.add({value, std::min(next - 1, largest_value)});
            } else {
                next = store.end_of_run(support_, value) + 1;
            }
        }
        return list_.empty() || store.remove(result_, list_.ranges());
    }

    /// The least value from `value` up that an element in reach has. If it is `value` itself,
    /// `support_` is that element.
    Value first_offered(const Store& store, Value value) {
        Value first = INT64_MAX;
        for (const Value index : store.values(index_)) {
            support_ = array_[index - 1];
            if (store.max(support_) >= value) {
                first = std::min(first, store.at_least(support_, value));
            }
            if (first == value) {
                break;
            }
        }
        return first;
    }

    Var index_;
    Var result_;
    Vars array_;
    Var support_ = Var::none;
    RangeList list_;
};

} // namespace

PropagatorPtr element(Var index, std::vector<Value> array, Var result) {
    return std::make_unique<ValueElement>(index, std::move(array), result);
}

PropagatorPtr element(Var index, Vars array, Var result) {
    return std::make_unique<VariableElement>(index, std::move(array), result);
}

} // namespace cptrace::reference
