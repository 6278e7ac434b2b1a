// Depth-first search on the trail, with branch and bound, and restarts.
#include <cptrace/solvers/reference/search/explorer.hpp>

#include <cmath>

namespace cptrace::reference {
namespace {

/// 1, 1, 2, 1, 1, 2, 4, and so on, from position 1.
std::uint64_t luby(std::uint64_t position) {
    const std::uint64_t half = std::bit_floor(position);
    return position == 2 * half - 1 ? half : luby(position - half + 1);
}

/// The failures that a dive may have, after so many were cut off.
double cutoff(const Restarts& restarts, std::uint64_t cutoffs) {
    const auto scale = static_cast<double>(restarts.scale);
    switch (restarts.growth) {
    case Restarts::Growth::constant:
        return scale;
    case Restarts::Growth::linear:
        return scale * static_cast<double>(cutoffs + 1);
    case Restarts::Growth::geometric:
        return scale * std::pow(restarts.base, static_cast<double>(cutoffs));
    case Restarts::Growth::luby:
        return scale * static_cast<double>(luby(cutoffs + 1));
    default:
        return HUGE_VAL;
    }
}

class TreeSearch final : public Explorer {
public:
    TreeSearch(Solver& solver, const SearchPlan& plan) : Explorer(solver, plan) {
        // A restart would find the same solutions again.
        if (plan.goal != Goal::satisfy || plan.solution_limit == 1) {
            failures_left_ = cutoff(plan.restarts, 0);
        }
    }

private:
    struct Saved {
        NodeId node = NodeId::none;
        Solver::Mark mark;
        /// The number of solutions whose bound the state respects.
        std::uint64_t solutions = 0;
    };

    Saved save(std::uint64_t alternatives) {
        const Saved saved{choice_point(alternatives), solver_.mark(), result_.counts.solutions};
        root_ = root_.value_or(saved);
        return saved;
    }

    void go_back(const Saved& saved) {
        recorder_.back_to(saved.node);
        solver_.undo(saved.mark);
    }

    void impose_bound(const Saved& saved) {
        if (plan_.goal != Goal::satisfy && saved.solutions != result_.counts.solutions) {
            solver_.decide(bound());
        }
    }

    void descend(Choice choice) override {
        const Saved saved = save(choice.left());
        solver_.decide(choice.take(solver_.store()));
        if (choice.left() > 0) {
            path_.emplace_back(saved, std::move(choice));
        }
    }

    bool after_failure() override {
        if (--failures_left_ > 0 || path_.empty() || !root_) {
            return backtrack();
        }
        failures_left_ = cutoff(plan_.restarts, ++result_.counts.restarts);
        path_.clear();
        recorder_.restart(root_->node);
        solver_.undo(root_->mark);
        impose_bound(*root_);
        return true;
    }

    bool after_solution() override {
        for (; !path_.empty() && path_.back().second.completes; path_.pop_back()) {
            recorder_.back_to(path_.back().first.node);
            recorder_.skipped();
        }
        return backtrack();
    }

    bool backtrack() {
        if (path_.empty()) {
            return false;
        }
        auto& [saved, choice] = path_.back();
        go_back(saved);
        solver_.decide(choice.take(solver_.store()));
        impose_bound(saved);
        if (choice.left() == 0) {
            path_.pop_back();
        }
        return true;
    }

    /// The probes need a node to come back to.
    void begin_probes() override { probed_ = save(1); }

    bool probe(const Branch& branch) override {
        solver_.decide(branch);
        const bool fails = solver_.propagate() == Propagation::failed;
        go_back(probed_);
        if (fails) {
            refuted_.push_back(branch);
        }
        return fails;
    }

    void end_probes() override {
        for (const Branch& branch : std::exchange(refuted_, {})) {
            solver_.decide(branch.negated());
        }
    }

    /// The choice points above the current node that have a branch left.
    std::vector<std::pair<Saved, Choice>> path_;
    std::optional<Saved> root_;
    double failures_left_ = HUGE_VAL;
    Saved probed_;
    std::vector<Branch> refuted_;
};

} // namespace

std::unique_ptr<Explorer> tree_search(Solver& solver, const SearchPlan& plan) {
    return std::make_unique<TreeSearch>(solver, plan);
}

} // namespace cptrace::reference
