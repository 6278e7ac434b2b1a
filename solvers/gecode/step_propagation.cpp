#include <cptrace/solvers/gecode/step_propagation.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/posted_model.hpp>
#include <cptrace/solvers/gecode/rounding.hpp>
#include <cptrace/solvers/gecode/solver.hpp>
#include <cptrace/tracer/discard.hpp>

#include <utility>

namespace cptrace::gecode {
namespace {

class Steps final : public StepPropagation {
public:
    Steps(const flatzinc::Instance& instance, const std::vector<flatzinc::VariableIndex>& variables,
          const std::atomic<bool>& stop)
        : stop_(stop), emitter_(nowhere_, make_header(instance, options_)),
          recorder_(emitter_, Level::none, options_.max_size, [] {}),
          model_(instance, options_, recorder_, nullptr, stop, [](const std::string& /*note*/) {}) {
        for (const flatzinc::VariableIndex index : variables) {
            slots_.push_back(model_.slots[index]);
        }
        if (settles(*model_.root)) {
            states_.push_back({std::move(model_.root)});
        }
    }

    [[nodiscard]] bool fails_at_once() const override { return states_.empty(); }

    [[nodiscard]] RangeSet domain(std::size_t variable) const override {
        std::vector<Range> ranges;
        for (Gecode::IntVarRanges each(current(variable)); each(); ++each) {
            ranges.push_back({each.min(), each.max()});
        }
        return RangeSet(ranges);
    }

    [[nodiscard]] std::uint64_t size(std::size_t variable) const override {
        return current(variable).size();
    }

    [[nodiscard]] bool contains(std::size_t variable, std::int64_t value) const override {
        return std::in_range<int>(value) && current(variable).in(static_cast<int>(value));
    }

    [[nodiscard]] bool assign(std::size_t variable, std::int64_t value) override {
        const RoundingScope rounding;
        State next{states_.back().space->duplicate(), slots_[variable], static_cast<int>(value)};
        rel(*next.space, next.space->iv[next.slot], Gecode::IRT_EQ, next.value);
        if (!settles(*next.space)) {
            return false;
        }
        states_.push_back(std::move(next));
        if (states_.size() > stride && (states_.size() - stride) % stride != 0) {
            states_[states_.size() - stride].space.reset();
        }
        return true;
    }

    void undo() override {
        const RoundingScope rounding;
        states_.pop_back();
        std::size_t kept = states_.size() - 1;
        while (!states_[kept].space) {
            --kept;
        }
        for (std::size_t at = kept + 1; at < states_.size(); ++at) {
            State& state = states_[at];
            state.space = states_[at - 1].space->duplicate();
            rel(*state.space, state.space->iv[state.slot], Gecode::IRT_EQ, state.value);
            if (state.space->status() == Gecode::SS_FAILED) {
                throw Error("Gecode's propagation failed where it had not before");
            }
        }
    }

private:
    /// Of the earlier states, only one in this many keeps its space.
    static constexpr std::size_t stride = 32;

    struct State {
        std::unique_ptr<ModelSpace> space;
        /// The assignment that led to it.
        int slot = 0;
        int value = 0;
    };

    [[nodiscard]] bool settles(ModelSpace& space) {
        return propagate(space, recorder_, stop_) == Propagation::stable && !stop_ &&
               space.status() != Gecode::SS_FAILED;
    }

    [[nodiscard]] const Gecode::IntVar& current(std::size_t variable) const {
        return states_.back().space->iv[slots_[variable]];
    }

    const std::atomic<bool>& stop_;
    flatzinc::SolveOptions options_{.level = Level::none, .free_search = true};
    Discard nowhere_;
    Emitter emitter_;
    Recorder recorder_;
    PostedModel model_;
    std::vector<int> slots_;
    std::vector<State> states_;
};

} // namespace

std::unique_ptr<StepPropagation>
make_step_propagation(const flatzinc::Instance& instance,
                      const std::vector<flatzinc::VariableIndex>& variables,
                      const std::atomic<bool>& stop) {
    const RoundingScope rounding;
    return std::make_unique<Steps>(instance, variables, stop);
}

} // namespace cptrace::gecode
