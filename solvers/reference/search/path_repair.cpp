// Search without a tree: dynamic backtracking (Ginsberg, 1993) over explanations.
//
// After a failure, the newest decision in the conflict is taken out and its negation is posted. The
// other decisions of the conflict are the context of that negation, which stands as long as they
// all do. A context holds only older decisions than the one that it refutes, and that is why the
// search ends, misses no solution, and finds none twice.
#include <cptrace/solvers/reference/search/explorer.hpp>

namespace cptrace::reference {
namespace {

class PathRepair final : public Explorer {
public:
    using Explorer::Explorer;

private:
    /// Decisions are numbered in the order in which they are taken. A context ascends.
    using Context = std::vector<std::uint64_t>;

    struct Step {
        Branch branch;
        /// For a decision, its own number alone.
        Context context;
        bool is_decision = false;
        bool completes = false;
        Constraint constraint = Constraint::none;
    };

    void take(Step step) {
        step.constraint = solver_.decide(step.branch);
        if (step.constraint != Constraint::none) {
            steps_.push_back(std::move(step));
        }
    }

    void descend(Choice choice) override {
        choice_point(0);
        take({choice.take(solver_.store()), {decisions_++}, true, choice.completes});
    }

    /// The decisions on which the solver's conflict rests.
    [[nodiscard]] Context blame() const {
        Context blamed;
        for (const Step& step : steps_) {
            if (std::ranges::binary_search(solver_.conflict(), step.constraint)) {
                blamed.insert(blamed.end(), step.context.begin(), step.context.end());
            }
        }
        std::ranges::sort(blamed);
        blamed.erase(std::unique(blamed.begin(), blamed.end()), blamed.end());
        return blamed;
    }

    bool after_failure() override { return refute(blame()); }

    bool after_solution() override {
        if (plan_.goal != Goal::satisfy) {
            take({bound()});
            return true;
        }
        Context all;
        for (const Step& step : steps_) {
            if (step.is_decision && !step.completes) {
                all.push_back(step.context.front());
            }
        }
        return refute(std::move(all));
    }

    /// These decisions cannot all stay.
    bool refute(Context blamed) {
        if (blamed.empty()) {
            return false;
        }
        const auto culprit = std::ranges::find_if(steps_, [&](const Step& step) {
            return step.is_decision && step.context.front() == blamed.back();
        });
        const Branch negation = culprit->branch.negated();
        // What completes one solution says nothing of the next.
        Context undone{blamed.back()};
        for (const Step& step : steps_) {
            if (step.completes && !culprit->completes) {
                undone.push_back(step.context.front());
            }
        }
        undo(undone);
        blamed.pop_back();
        take({negation, std::move(blamed)});
        return true;
    }

    /// Takes out these decisions, and the negations that rest on them.
    void undo(const Context& decisions) {
        std::vector<Constraint> constraints;
        std::erase_if(steps_, [&](const Step& step) {
            const bool goes = std::ranges::any_of(decisions, [&](std::uint64_t decision) {
                return std::ranges::binary_search(step.context, decision);
            });
            if (goes) {
                constraints.push_back(step.constraint);
            }
            return goes;
        });
        solver_.repair(std::move(constraints));
    }

    void begin_probes() override { choice_point(0); }

    bool probe(const Branch& branch) override {
        const std::uint64_t decision = decisions_++;
        take({branch, {decision}, true});
        const bool fails = solver_.propagate() == Propagation::failed;
        if (fails) {
            Context context = blame();
            std::erase(context, decision);
            refuted_.push_back({branch.negated(), std::move(context)});
        }
        undo({decision});
        solver_.propagate();
        return fails;
    }

    void end_probes() override {
        for (Step& step : std::exchange(refuted_, {})) {
            take(std::move(step));
        }
    }

    std::vector<Step> steps_;
    std::uint64_t decisions_ = 0;
    std::vector<Step> refuted_;
};

} // namespace

std::unique_ptr<Explorer> path_repair(Solver& solver, const SearchPlan& plan) {
    return std::make_unique<PathRepair>(solver, plan);
}

} // namespace cptrace::reference
