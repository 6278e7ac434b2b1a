#include <cptrace/solvers/reference/kernel/branch.hpp>

namespace cptrace::reference {
namespace {

class StandingBranch final : public Propagator {
public:
    explicit StandingBranch(const Branch& branch) : branch_(branch) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watches.push_back({branch_.variable, 0});
    }
    Outcome propagate(Store& store) override {
        return unless_failed(branch_.apply(store), Outcome::entailed);
    }

private:
    Branch branch_;
};

} // namespace

Branch Branch::negated() const {
    using enum Relation;
    constexpr std::array opposites{not_equal, equal, greater_equal, greater, less_equal, less};
    return {variable, opposites.at(number(relation)), value, reason};
}

bool Branch::apply(Store& store) const {
    switch (relation) {
    case Relation::equal:
        return store.assign(variable, value);
    case Relation::not_equal:
        return store.remove(variable, value);
    case Relation::less:
        return store.set_max(variable, value - 1);
    case Relation::less_equal:
        return store.set_max(variable, value);
    case Relation::greater:
        return store.set_min(variable, value + 1);
    default:
        return store.set_min(variable, value);
    }
}

PropagatorPtr Branch::propagator() const {
    return std::make_unique<StandingBranch>(*this);
}

} // namespace cptrace::reference
