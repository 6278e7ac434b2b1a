// Constructive disjunction, after Apt (LNAI 3010).
#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {
namespace {

class Disjunction final : public Propagator {
public:
    explicit Disjunction(std::vector<std::vector<PropagatorPtr>> branches)
        : branches_(std::move(branches)) {}

    void attach(const Store& store, Watches& watches) override {
        Watches inner;
        for (const std::vector<PropagatorPtr>& branch : branches_) {
            for (const PropagatorPtr& propagator : branch) {
                propagator->attach(store, inner);
            }
        }
        for (const Watch& watch : inner) {
            variables_.push_back(watch.variable);
        }
        std::ranges::sort(variables_);
        variables_.erase(std::unique(variables_.begin(), variables_.end()), variables_.end());
        watch_each(watches, variables_, on::domain);
    }

    Outcome propagate(Store& store) override {
        std::vector<RangeSet> left(variables_.size());
        bool possible = false;
        for (const std::vector<PropagatorPtr>& branch : branches_) {
            const Store::Trial trial(store);
            const std::uint64_t reductions = store.reductions();
            const Outcome outcome = settle(store, branch);
            if (outcome == Outcome::entailed && store.reductions() == reductions) {
                return Outcome::entailed;
            }
            possible |= outcome != Outcome::failed;
            for (std::size_t i = 0; i < left.size() && outcome != Outcome::failed; ++i) {
                left[i].add(store.domain(variables_[i]).ranges());
            }
        }
        for (std::size_t i = 0; i < left.size() && possible; ++i) {
            possible = store.keep(variables_[i], left[i].ranges());
        }
        return unless_failed(possible, Outcome::progress);
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    /// A branch that converges more slowly than this leaves more than its fixpoint would.
    static constexpr int most_rounds = 10'000;

    static Outcome settle(Store& store, const std::vector<PropagatorPtr>& branch) {
        for (int round = 0; round < most_rounds; ++round) {
            const std::uint64_t reductions = store.reductions();
            bool entailed = true;
            for (const PropagatorPtr& propagator : branch) {
                const Outcome outcome = propagator->propagate(store);
                if (outcome == Outcome::failed) {
                    return outcome;
                }
                entailed &= outcome == Outcome::entailed;
            }
            if (store.reductions() == reductions) {
                return entailed ? Outcome::entailed : Outcome::fixpoint;
            }
        }
        return Outcome::progress;
    }

    std::vector<std::vector<PropagatorPtr>> branches_;
    Vars variables_;
};

} // namespace

PropagatorPtr constructive_disjunction(std::vector<std::vector<PropagatorPtr>> branches) {
    return std::make_unique<Disjunction>(std::move(branches));
}

} // namespace cptrace::reference
