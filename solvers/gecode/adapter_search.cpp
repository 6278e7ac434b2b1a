#include <cptrace/solvers/gecode/adapter_search.hpp>

#include <cptrace/solvers/gecode/fixpoint.hpp>

#include <gecode/minimodel.hh>

namespace cptrace::gecode {
namespace {

using Gecode::Space;

/// Carries the variables into each copy of a space that knows nothing of them. It is a propagator
/// because those are copied, but it subscribes to nothing and never runs.
class Carrier final : public Gecode::Propagator {
public:
    Carrier(Space& home, std::span<const OpenVariable> list)
        : Propagator(home), variables(home, list) {}
    Carrier(Space& home, Carrier& other)
        : Propagator(home, other), variables(home, other.variables) {}

    Actor* copy(Space& home) override { return latest_copy = new (home) Carrier(home, *this); }
    [[nodiscard]] Gecode::PropCost cost(const Space& /*home*/,
                                        const Gecode::ModEventDelta& /*events*/) const override {
        return Gecode::PropCost::unary(Gecode::PropCost::LO);
    }
    void reschedule(Space& /*home*/) override {}
    Gecode::ExecStatus propagate(Space& /*home*/,
                                 const Gecode::ModEventDelta& /*events*/) override {
        return Gecode::ES_FIX;
    }

    OpenVariables variables;
    static inline thread_local Carrier* latest_copy = nullptr;
};

Objective objective_of(const Space& space) {
    const auto* minimized = dynamic_cast<const Gecode::IntMinimizeSpace*>(&space);
    const auto* maximized = dynamic_cast<const Gecode::IntMaximizeSpace*>(&space);
    if (minimized == nullptr && maximized == nullptr) {
        return {};
    }
    const Gecode::IntVar cost = minimized != nullptr ? minimized->cost() : maximized->cost();
    return cost.assigned() ? Objective(std::int64_t{cost.val()}) : Objective();
}

} // namespace

AdapterSearch::AdapterSearch(Recorder& recorder, Space& root,
                             std::span<const OpenVariable> variables, ConstraintId constraint,
                             bool improving)
    : recorder_(recorder), improving_(improving) {
    if (!root.failed()) {
        std::vector<VariableId> scope;
        scope.reserve(variables.size());
        for (const OpenVariable& variable : variables) {
            scope.push_back(variable.id);
        }
        owner_ =
            recorder.post(constraint, scope, root, [&] { new (root) Carrier(root, variables); });
    }
    if (propagate(root, recorder, never_stop_) == Propagation::failed) {
        recorder.failure();
        return;
    }
    (void)root.status();
    current_ = copy(root);
    recorder.attach(*current_.variables);
}

std::unique_ptr<Space> AdapterSearch::next() {
    while (current_.space || !path_.empty()) {
        if (!current_.space) {
            back_up();
        }
        if (propagate(*current_.space, recorder_, never_stop_) == Propagation::failed) {
            recorder_.failure();
            recorder_.sampler().enter(Activity::copying);
            current_ = {};
        } else if (current_.space->status() == Gecode::SS_BRANCH) {
            branch();
        } else {
            return accept();
        }
    }
    exhausted_ = true;
    return nullptr;
}

void AdapterSearch::branch() {
    Branch& branch = path_.emplace_back();
    branch.choice.reset(current_.space->choice());
    branch.node = recorder_.choice_point(branch.choice->alternatives());
    branch.solutions = solutions_;
    if (branch.choice->alternatives() > 1) {
        branch.mark = recorder_.mark();
        branch.state = copy(*current_.space);
    }
    commit();
}

void AdapterSearch::back_up() {
    Branch& branch = path_.back();
    const bool outdated = improving_ && branch.solutions != solutions_;
    const bool last = branch.next + 1 == branch.choice->alternatives();
    current_ = last ? std::move(branch.state) : copy(*branch.state.space);
    recorder_.back_to(branch.node, branch.mark, *current_.variables);
    commit();
    if (outdated) {
        current_.space->constrain(*best_);
        recorder_.find_decisions(Reason::bound, owner_, *current_.space, *current_.variables);
    }
}

void AdapterSearch::commit() {
    Branch& branch = path_.back();
    current_.space->commit(*branch.choice, branch.next++);
    recorder_.find_decisions(Reason::annotated, owner_, *current_.space, *current_.variables);
    if (branch.next == branch.choice->alternatives()) {
        path_.pop_back();
    }
}

std::unique_ptr<Space> AdapterSearch::accept() {
    // This deletes the branchers that are done, as Gecode's engines do.
    delete current_.space->choice();
    objective_ = objective_of(*current_.space);
    recorder_.solution(objective_);
    ++solutions_;
    if (improving_) {
        best_ = copy(*current_.space).space;
    }
    return std::exchange(current_, {}).space;
}

AdapterSearch::State AdapterSearch::copy(const Space& space) {
    recorder_.sampler().enter(Activity::copying);
    State state{std::unique_ptr<Space>(space.clone())};
    state.variables = &Carrier::latest_copy->variables;
    recorder_.sampler().enter(Activity::search);
    return state;
}

Summary AdapterSearch::summary() const {
    const Status status = solutions_ == 0 ? (exhausted_ ? Status::unsatisfiable : Status::unknown)
                          : exhausted_ && improving_ ? Status::optimal
                                                     : Status::satisfiable;
    return {status, objective_};
}

} // namespace cptrace::gecode
