#include <cptrace/solvers/reference/constraints/sum.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {

Sum::Sum(std::vector<Summand> summands, Wide constant) : constant_(-constant) {
    std::ranges::stable_sort(summands, {}, &Summand::variable);
    for (const auto [coefficient, x] : summands) {
        if (summands_.empty() || summands_.back().variable != x) {
            summands_.push_back({0, x});
        }
        const Wide merged = Wide{summands_.back().coefficient} + coefficient;
        if (magnitude(merged) > INT64_MAX) {
            throw Error("a coefficient does not fit in 64 bits");
        }
        summands_.back().coefficient = static_cast<Value>(merged);
    }
    std::erase_if(summands_, [](const Summand& each) { return each.coefficient == 0; });
}

void Sum::attach(const Store& store, Watches& watches, SolverEvents if_positive,
                 SolverEvents if_negative) {
    Wide most = magnitude(constant_);
    for (const auto [coefficient, x] : summands_) {
        const auto [low, high] = store.declared_bounds(x);
        most += Wide{magnitude(coefficient)} * std::max(magnitude(low), magnitude(high));
        if (most > largest_sum) {
            throw Error("its sum can pass 2^125. Give its variables smaller domains");
        }
        constant_ += low == high ? Wide{coefficient} * low : 0;
        watches.push_back({x, coefficient > 0 ? if_positive : if_negative});
    }
    narrow_ = most < INT64_MAX / 4;
    std::erase_if(summands_, [&](const Summand& each) {
        return store.declared_bounds(each.variable).low ==
               store.declared_bounds(each.variable).high;
    });
}

Sum Sum::negated(Wide plus) const {
    Sum opposite = *this;
    for (Summand& summand : opposite.summands_) {
        summand.coefficient = -summand.coefficient;
    }
    opposite.constant_ = plus - constant_;
    return opposite;
}

void Sum::close_fixed(Store& store) {
    std::uint64_t closed = closed_;
    auto sum = static_cast<Value>(closed_sum_);
    for (std::size_t i = closed; i < summands_.size(); ++i) {
        if (store.fixed(summands_[i].variable)) {
            sum += summands_[i].coefficient * store.value(summands_[i].variable);
            std::swap(summands_[i], summands_[closed++]);
        }
    }
    store.set(closed_, closed);
    store.set(closed_sum_, static_cast<std::uint64_t>(sum));
}

} // namespace cptrace::reference
