#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/schema/state.hpp>

#include <set>

namespace cptrace::test::state_test {

constexpr std::uint32_t size = 4;
constexpr std::int64_t largest = 9;

/// The state as the schema defines it, which a choice point saves by copying it whole.
struct PlainState {
    std::array<std::set<std::int64_t>, size> domains;
    std::array<ConstraintStatus, size> statuses{};
    std::vector<std::uint64_t> path;
};

class RandomSolver {
public:
    RandomSolver(std::uint64_t seed, bool depth_first) : random_(seed), depth_first_(depth_first) {
        for (auto& domain : state.domains) {
            for (std::int64_t value = 0; value <= largest; ++value) {
                domain.insert(value);
            }
        }
    }

    StoredEvent step() {
        const auto which = static_cast<std::uint32_t>(random_.below(size));
        if (random_.one_in(6)) {
            state.path.push_back(saved_.size());
            saved_.push_back(state);
            return {Port::choice_point, state.path.back()};
        }
        if (random_.one_in(6) && !saved_.empty()) {
            const auto node =
                depth_first_ ? random_.pick(state.path) : random_.below(saved_.size());
            state = saved_[node];
            return {Port::back_to, node};
        }
        if (random_.one_in(2)) {
            const std::int64_t value = random_.between(0, largest);
            const bool removed = state.domains.at(which).erase(value) > 0;
            if (!removed) {
                state.domains.at(which).insert(value);
            }
            return {removed ? Port::reduce : Port::restore,
                    0,
                    VariableId{which},
                    0,
                    0,
                    {{value, value}}};
        }
        const auto [port, status] = random_.pick<std::pair<Port, ConstraintStatus>>(
            {{Port::post, ConstraintStatus::active},
             {Port::awake, ConstraintStatus::active},
             {Port::suspend, ConstraintStatus::sleeping},
             {Port::entail, ConstraintStatus::entailed},
             {Port::reject, ConstraintStatus::rejected},
             {Port::remove, ConstraintStatus::outside}});
        state.statuses.at(which) = status;
        return {port, which};
    }

    PlainState state;

private:
    Random random_;
    bool depth_first_;
    std::vector<PlainState> saved_;
};

bool agree(const ObservedState& observed, const PlainState& plain) {
    const auto count = [&](ConstraintStatus status) -> std::uint64_t {
        return std::count(plain.statuses.begin(), plain.statuses.end(), status);
    };
    bool same = observed.active_constraints() == count(ConstraintStatus::active) &&
                observed.rejected_constraints() == count(ConstraintStatus::rejected);
    for (std::uint32_t i = 0; i < size; ++i) {
        std::vector<Range> ranges;
        for (const std::int64_t value : plain.domains.at(i)) {
            ranges.push_back({value, value});
        }
        same &= observed.domain(VariableId{i}).values == RangeSet(ranges) &&
                observed.constraint(ConstraintId{i}).status == plain.statuses.at(i);
    }
    return same;
}

TEST_CASE("the observed state equals one that is copied at every choice point") {
    const bool depth_first = GENERATE(true, false);
    const int seed = GENERATE(range(0, 20));
    Catalog catalog;
    catalog.variables.assign(size, {.domain = {{{0, largest}}}});
    catalog.constraints.resize(size);
    ObservedState observed(catalog, depth_first);
    const auto apply = [&](const StoredEvent& event) {
        const BatchOf one({&event, 1});
        observed.apply(one.batch, one.batch.events[0]);
    };
    for (std::uint32_t i = 0; i < size; ++i) {
        apply({.port = Port::new_variable, .variable = VariableId{i}});
        apply({Port::new_constraint, i});
    }
    RandomSolver solver(seed, depth_first);
    for (int event = 0; event < 1000; ++event) {
        apply(solver.step());
        CAPTURE(depth_first, seed, event);
        REQUIRE(agree(observed, solver.state));
    }
}

} // namespace cptrace::test::state_test
