// The part of Search that makes it one worker of several.
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/search.hpp>

namespace cptrace::gecode {

Search::Ending Search::run_in_team(Membership membership) {
    membership_ = &membership;
    Step step = Step::exhausted;
    ModelSpace& root = *membership.model.root;
    const Propagation propagation = propagate(root, recorder_, monitor_.stop);
    if (propagation == Propagation::interrupted || monitor_.stop) {
        return Ending::stopped;
    }
    if (propagation == Propagation::stable) {
        (void)root.status();
    }
    if (membership.leads && propagation == Propagation::failed) {
        ++statistics_.uncounted_nodes;
        fail();
    } else if (membership.leads) {
        step = do_task({});
    }
    while (step == Step::exhausted) {
        membership.log.flush();
        const std::optional<Task> task = membership.team.take();
        if (!task) {
            break;
        }
        membership.log.begin(*task);
        step = do_task(*task);
    }
    membership.log.flush();
    return static_cast<Ending>(step);
}

/// A task with no decision is the whole tree.
Search::Step Search::do_task(const Task& task) {
    const PostedModel& model = membership_->model;
    recipe_.reset();
    current_ = copy(*model.root);
    for (const Decision& decision : task.path) {
        model.post(*current_, decision);
        if (propagate(*current_, recorder_, monitor_.stop) == Propagation::interrupted) {
            return Step::stopped;
        }
    }
    decisions_ = task.path;
    if (task.decision.variable != VariableId::none) {
        decisions_.push_back(task.decision);
        membership_->log.decision(task.decision);
        model.post(*current_, task.decision);
    }
    membership_->slots =
        keep_only_needed(*current_, model_, model.slots, branching_.neighbourhood().variables);
    catch_up();
    if (statistics_.solutions > 0) {
        impose(best_);
    }
    Step step = visit();
    while (step == Step::going_on || step == Step::solution) {
        step = dive();
    }
    return step;
}

/// Returns whether another worker has found a solution since the last call.
bool Search::catch_up() {
    Team& team = membership_->team;
    if (team.solutions.load(std::memory_order_relaxed) == statistics_.solutions) {
        return false;
    }
    const Team::Turn turn = team.turn();
    statistics_.solutions = team.solutions;
    best_ = team.best;
    return true;
}

/// The highest alternative is likely to be the most work.
void Search::share_work() {
    const auto branch =
        std::ranges::find_if(path_, [](const Branch& each) { return each.next > 0; });
    if (branch == path_.end()) {
        return;
    }
    const Decision decision = branch->brancher->decision(*branch->choice, branch->next++);
    membership_->team.offer(membership_->log.task_for(branch->node, decision));
    if (branch->next == branch->choice->alternatives()) {
        path_.erase(branch);
    }
}

/// Solutions are taken in turn, so that each is better than the one before it in the trace.
Search::Step Search::accept_in_team() {
    Team& team = membership_->team;
    const Team::Turn turn = team.turn();
    if (team.has_ended()) {
        return Step::stopped;
    }
    if (catch_up() && model_.goal != Goal::satisfy) {
        impose(best_);
        const Propagation propagation = propagate(*current_, recorder_, monitor_.stop);
        if (propagation == Propagation::failed) {
            fail();
        }
        if (propagation != Propagation::stable) {
            return propagation == Propagation::failed ? Step::going_on : Step::stopped;
        }
    }
    const Step step = take_solution();
    team.solutions = statistics_.solutions;
    team.best = best_;
    team.objective = objective_;
    team.solution_path = solution_path_;
    if (model_.goal != Goal::satisfy) {
        membership_->log.flush();
    }
    if (step == Step::solution_limit) {
        team.end();
    }
    return step;
}

} // namespace cptrace::gecode
