#include <cptrace/solvers/gecode/search.hpp>

#include <cptrace/solvers/gecode/completion.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>

namespace cptrace::gecode {
namespace {

using flatzinc::VariableIndex;

/// One double for a solved float, which is an interval of one or two.
double point(const Gecode::FloatVal& value) {
    return value.max() < 0 ? value.max() : value.min();
}

class SpaceSolution final : public flatzinc::Solution {
public:
    SpaceSolution(const ModelSpace& space, const flatzinc::Model& model, const Slots& slots)
        : space_(space), model_(model), slots_(slots) {}

    [[nodiscard]] std::int64_t integer(VariableIndex index) const override {
        return model_.variables[index].type == VariableType::boolean
                   ? space_.bv[slots_[index]].val()
                   : space_.iv[slots_[index]].val();
    }
    [[nodiscard]] double real(VariableIndex index) const override {
        return point(space_.fv[slots_[index]].domain());
    }
    [[nodiscard]] RangeSet set(VariableIndex index) const override {
        return to_range_set(Gecode::SetVarGlbRanges(space_.sv[slots_[index]]));
    }

private:
    const ModelSpace& space_;
    const flatzinc::Model& model_;
    const Slots& slots_;
};

} // namespace

Search::Search(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
               const Slots& slots, Branching& branching, Recorder& recorder,
               flatzinc::SolveMonitor& monitor)
    : instance_(instance), model_(instance.model), options_(options), slots_(slots),
      branching_(branching), recorder_(recorder), monitor_(monitor), random_(options.seed),
      incumbent_(branching.neighbourhood().initial) {}

Search::Ending Search::run(std::unique_ptr<ModelSpace> root) {
    const Propagation propagation = propagate(*root, recorder_, monitor_.stop);
    if (propagation == Propagation::failed) {
        ++statistics_.uncounted_nodes;
        fail();
        return Ending::exhausted;
    }
    if (propagation == Propagation::interrupted || monitor_.stop) {
        return Ending::stopped;
    }
    (void)root->status();
    root_bound_ = objective_bound(*root, model_, slots_);

    // A restart would find the same solutions of a satisfaction problem again.
    const bool enumerating = model_.goal == Goal::satisfy && options_.solution_limit != 1;
    if (const auto cutoff = branching_.take_cutoff(); cutoff && !enumerating) {
        return static_cast<Ending>(run_with_restarts(std::move(root), *cutoff));
    }
    current_ = copy(*root);
    root.reset();
    recorder_.attach(current_->open_variables());
    Step step = dive();
    while (step == Step::solution) {
        step = dive();
    }
    return static_cast<Ending>(step);
}

Search::Step Search::run_with_restarts(std::unique_ptr<ModelSpace> root,
                                       Gecode::Search::Cutoff& cutoff) {
    base_.space = copy(*root);
    base_.mark = recorder_.mark();
    root.reset();
    current_ = copy(*base_.space);
    recorder_.attach(current_->open_variables());

    bool relaxed = false;
    for (std::uint64_t failures = cutoff();;) {
        failure_limit_ = statistics_.failures + failures;
        Step step = dive();
        if (step == Step::cutoff || (step == Step::exhausted && relaxed)) {
            cutoffs_ += step == Step::cutoff ? 1 : 0;
            failures = ++cutoff;
        } else if (step != Step::solution) {
            return step;
        }
        if (base_.awaits_node) {
            // The root itself was the solution, so no better one is left.
            return Step::exhausted;
        }
        relaxed = branching_.neighbourhood().percentage > 0 && !incumbent_.empty() && cutoffs_ > 0;
        cutoffs_ += step == Step::solution ? 1 : 0;
        step = restart(relaxed);
        if (step != Step::going_on) {
            return step;
        }
    }
}

Search::Step Search::restart(bool relax) {
    recorder_.sampler().enter(Activity::copying);
    path_.clear();
    recipe_.reset();
    decisions_.clear();
    current_ = std::move(base_.space);
    recorder_.restart(base_.node, base_.mark, current_->open_variables());
    ++statistics_.restarts;

    if (std::exchange(base_.solutions, statistics_.solutions) != statistics_.solutions) {
        impose(best_);
        const Propagation propagation = propagate(*current_, recorder_, monitor_.stop);
        if (propagation != Propagation::stable) {
            return propagation == Propagation::failed ? Step::exhausted : Step::stopped;
        }
        (void)current_->status();
        base_.mark = recorder_.mark();
        base_.awaits_node = true;
        if (relax) {
            // Later restarts need a node for this state, and the next root will be narrower.
            ++statistics_.uncounted_nodes;
            choice_point(1);
        }
    }
    base_.space = copy(*current_);
    if (relax) {
        fix_neighbourhood(incumbent_);
        const Propagation propagation = propagate(*current_, recorder_, monitor_.stop);
        if (propagation == Propagation::interrupted) {
            return Step::stopped;
        }
        if (propagation == Propagation::failed) {
            discard_current();
        }
    }
    return Step::going_on;
}

void Search::fix_neighbourhood(std::span<const std::optional<int>> values) {
    const Neighbourhood& neighbourhood = branching_.neighbourhood();
    constexpr unsigned draws = 99;
    for (std::size_t i = values.size(); i-- > 0;) {
        const VariableIndex index = neighbourhood.variables[i];
        const VariableId id = instance_.description.variable_ids[index];
        const std::optional<int> value = values[i];
        if (random_(draws) <= neighbourhood.percentage && value && id != VariableId::none) {
            decisions_.push_back({id, Relation::equal, *value, Reason::neighbourhood});
            recorder_.decide(decisions_.back(), *current_, [&] {
                rel(*current_, current_->iv[slots_[index]], Gecode::IRT_EQ, *value);
            });
        }
    }
}

Search::Step Search::dive() {
    Step step = Step::going_on;
    while (step == Step::going_on) {
        if (membership_ != nullptr && membership_->team.is_hungry()) {
            share_work();
        }
        step = limit_reached();
        step = step == Step::going_on ? enter_next_node() : step;
        if (membership_ != nullptr && step == Step::going_on && catch_up()) {
            impose(best_);
        }
        step = step == Step::going_on ? visit() : step;
    }
    return step;
}

Search::Step Search::limit_reached() const {
    if (statistics_.failures > failure_limit_) {
        return Step::cutoff;
    }
    if (options_.node_limit != 0 && statistics_.nodes > options_.node_limit) {
        return Step::node_limit;
    }
    return monitor_.stop.load(std::memory_order_relaxed) ? Step::stopped : Step::going_on;
}

/// Leaves the next node's space in current_, with its decision made but not yet propagated.
Search::Step Search::enter_next_node() {
    if (current_ && !path_.empty() && path_.back().next == 0) {
        commit(path_.back());
    }
    while (!current_) {
        if (path_.empty()) {
            return Step::exhausted;
        }
        Branch& branch = path_.back();
        if (branch.next + 1 < branch.choice->alternatives() || !branch.bounds.empty()) {
            if (take_middle_alternative(branch) == Step::stopped) {
                return Step::stopped;
            }
            continue;
        }
        const bool outdated = branch.solutions != statistics_.solutions;
        if (!restore(branch)) {
            return Step::stopped;
        }
        recorder_.back_to(branch.node, branch.mark, current_->open_variables());
        commit(branch);
        if (outdated) {
            impose(best_);
        }
    }
    return Step::going_on;
}

/// For a choice of more than two ways. Gecode propagates a new bound in the saved space itself,
/// before the decision. A trace cannot change a node's state, so the bounds are imposed afresh for
/// each alternative, which comes to the same.
Search::Step Search::take_middle_alternative(Branch& branch) {
    const bool last = branch.next + 1 == branch.choice->alternatives();
    const bool outdated =
        model_.goal != Goal::satisfy &&
        std::exchange(branch.solutions, statistics_.solutions) != statistics_.solutions;
    if (!restore(branch)) {
        return Step::stopped;
    }
    if (outdated && !last) {
        if (branch.space) {
            std::swap(current_, branch.space);
        }
        branch.bounds.push_back(best_);
    }
    recorder_.back_to(branch.node, branch.mark, current_->open_variables());
    for (const Bound& bound : branch.bounds) {
        impose(bound);
        const Propagation propagation = settle();
        if (propagation == Propagation::interrupted) {
            return Step::stopped;
        }
        if (propagation == Propagation::failed) {
            ++statistics_.uncounted_nodes;
            fail();
            while (++branch.next < branch.choice->alternatives()) {
                recorder_.skipped();
            }
            path_.pop_back();
            return Step::going_on;
        }
    }
    commit(branch);
    if (outdated && last) {
        impose(best_);
    }
    return Step::going_on;
}

/// Takes the branch's next alternative in current_. After its last one, the branch is gone.
void Search::commit(Branch& branch) {
    const unsigned alternative = branch.next++;
    decisions_.resize(branch.depth);
    decisions_.push_back(branch.brancher->decision(*branch.choice, alternative));
    recorder_.decide(decisions_.back(), *current_,
                     [&] { current_->commit(*branch.choice, alternative); });
    if (recipe_) {
        recipe_->add_change([choice = branch.choice, alternative](ModelSpace& space) {
            space.commit(*choice, alternative);
        });
    }
    if (branch.next == branch.choice->alternatives()) {
        path_.pop_back();
    }
}

void Search::impose(const Bound& bound) {
    if (model_.goal == Goal::satisfy) {
        return;
    }
    const bool minimize = model_.goal == Goal::minimize;
    const int slot = slots_[model_.objective];
    Decision decision{instance_.description.variable_ids[model_.objective],
                      minimize ? Relation::less : Relation::greater, bound.integer, Reason::bound};
    if (model_.variables[model_.objective].type == VariableType::real) {
        decision.value = encode_real(point(bound.real));
        recorder_.decide(decision, *current_, [&] {
            rel(*current_, current_->fv[slot], minimize ? Gecode::FRT_LE : Gecode::FRT_GR,
                bound.real);
        });
    } else {
        const auto post = [slot, minimize, value = bound.integer](ModelSpace& space) {
            rel(space, space.iv[slot], minimize ? Gecode::IRT_LE : Gecode::IRT_GR, value);
        };
        recorder_.decide(decision, *current_, [&] { post(*current_); });
        if (recipe_) {
            recipe_->add_change(post);
        }
    }
}

Search::Step Search::visit() {
    const Propagation propagation = settle();
    if (propagation == Propagation::interrupted) {
        return Step::stopped;
    }
    monitor_.nodes.store(++statistics_.nodes, std::memory_order_relaxed);
    if (propagation == Propagation::failed) {
        fail();
    } else if (current_->status() == Gecode::SS_BRANCH) {
        branch();
    } else {
        return current_->needs_completion() ? finish_by_completion() : accept();
    }
    return Step::going_on;
}

/// Gecode counts the completion as a choice point with one child.
Search::Step Search::finish_by_completion() {
    choice_point(1);
    const Completion completion =
        complete(*current_, branching_.defaults(), recorder_, monitor_.stop);
    statistics_.completion_nodes += completion.nodes;
    recorder_.annotation("completion", static_cast<std::int64_t>(completion.nodes));
    if (const Step limit = limit_reached(); limit != Step::going_on || !completion.possible) {
        return limit;
    }
    ++statistics_.nodes;
    if (*completion.possible) {
        return accept();
    }
    fail();
    return Step::going_on;
}

void Search::branch() {
    Branch& branch = path_.emplace_back();
    branch.choice.reset(current_->choice());
    branch.brancher = &branching_.current(*current_);
    branch.solutions = statistics_.solutions;
    branch.depth = decisions_.size();
    if (branch.choice->alternatives() > 1) {
        branch.mark = recorder_.mark();
        save(branch);
    }
    branch.node = choice_point(branch.choice->alternatives());
}

NodeId Search::choice_point(unsigned alternatives) {
    const NodeId node = recorder_.choice_point(alternatives);
    if (std::exchange(base_.awaits_node, false)) {
        base_.node = node;
    }
    return node;
}

Search::Step Search::take_solution() {
    const SpaceSolution solution(*current_, model_, slots_);
    if (model_.goal != Goal::satisfy) {
        if (model_.variables[model_.objective].type == VariableType::real) {
            best_.real = current_->fv[slots_[model_.objective]].val();
            objective_ = point(best_.real);
        } else {
            objective_ = solution.integer(model_.objective);
            best_.integer = current_->iv[slots_[model_.objective]].val();
        }
    }
    if (options_.keeps_solution) {
        solution_path_ = decisions_;
    }
    incumbent_.clear();
    for (const VariableIndex index : branching_.neighbourhood().variables) {
        const Gecode::IntVar& variable = current_->iv[slots_[index]];
        incumbent_.push_back(variable.assigned() ? std::optional(variable.val()) : std::nullopt);
    }
    recorder_.solution(objective_);
    monitor_.solutions.store(++statistics_.solutions, std::memory_order_relaxed);
    if (monitor_.on_solution) {
        monitor_.on_solution(solution, objective_);
    }
    discard_current();
    return statistics_.solutions == options_.solution_limit ? Step::solution_limit : Step::solution;
}

void Search::fail() {
    recorder_.failure();
    monitor_.failures.store(++statistics_.failures, std::memory_order_relaxed);
    discard_current();
}

} // namespace cptrace::gecode
