// Depth-first search, branch and bound, and restarts, with every step told to the recorder.
#pragma once

#include <cptrace/solvers/gecode/copy_policy.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/posted_model.hpp>
#include <cptrace/solvers/gecode/recipe.hpp>

namespace cptrace::gecode {

/// Visits the same nodes as Gecode's engines do with a copy at every node (`-c-d 1`). Where it
/// recomputes, another propagator may be the first to fail, which some heuristics count.
class Search {
public:
    enum class Ending : std::uint8_t { exhausted, solution_limit, node_limit, stopped };

    struct Statistics {
        /// As Gecode counts them.
        std::uint64_t nodes = 0;
        std::uint64_t failures = 0;
        std::uint64_t solutions = 0;
        /// Nodes of the trace that Gecode's count leaves out.
        std::uint64_t uncounted_nodes = 0;
        std::uint64_t restarts = 0;
        std::uint64_t completion_nodes = 0;
        /// Choice points that had no copy of their own, and returns to them.
        std::uint64_t uncopied = 0;
        std::uint64_t recomputations = 0;
        /// Whether one came out otherwise than the first time, which ended the propagation events.
        bool inexact = false;
    };

    /// `slots` are those that `keep_only_needed` gave.
    Search(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
           const Slots& slots, Branching& branching, Recorder& recorder,
           flatzinc::SolveMonitor& monitor);

    /// Propagates the root, and searches below it.
    Ending run(std::unique_ptr<ModelSpace> root);

    struct Membership {
        Team& team;
        WorkerLog& log;
        const PostedModel& model;
        /// Those that the search was given, which it fills.
        Slots& slots;
        /// Whether it starts at the root, and does not wait for work.
        bool leads = false;
    };

    /// As one worker of a team, with no restarts. The statistics count all the team's solutions.
    Ending run_in_team(Membership membership);

    [[nodiscard]] const Statistics& statistics() const { return statistics_; }
    [[nodiscard]] const Objective& objective() const { return objective_; }
    /// On the objective, after the first propagation.
    [[nodiscard]] const Objective& root_bound() const { return root_bound_; }
    /// With `keeps_solution`: the decisions that led to the last solution, without the bounds.
    [[nodiscard]] const std::vector<Decision>& solution_path() const { return solution_path_; }

private:
    /// Why a dive returned. The first four are those of Ending.
    enum class Step : std::uint8_t {
        exhausted,
        solution_limit,
        node_limit,
        stopped,
        solution,
        cutoff,
        going_on,
    };

    using Bound = ObjectiveBound;

    /// A choice point with an alternative left.
    struct Branch {
        /// Its state is in one of these two.
        std::unique_ptr<ModelSpace> space;
        std::optional<Recipe> recipe;
        std::shared_ptr<const Gecode::Choice> choice;
        const BrancherInfo* brancher = nullptr;
        unsigned next = 0;
        NodeId node = NodeId::none;
        Recorder::Mark mark;
        /// The number of solutions whose bound `space`, with `bounds`, respects.
        std::uint64_t solutions = 0;
        std::vector<Bound> bounds;
        /// The number of decisions that lead to it.
        std::size_t depth = 0;
    };

    /// The state that restarts return to.
    struct Base {
        std::unique_ptr<ModelSpace> space;
        NodeId node = NodeId::none;
        Recorder::Mark mark;
        std::uint64_t solutions = 0;
        /// Whether the next root, if it is a choice point, is the node of this state.
        bool awaits_node = true;
    };

    Step run_with_restarts(std::unique_ptr<ModelSpace> root, Gecode::Search::Cutoff& cutoff);
    Step restart(bool relax);
    void fix_neighbourhood(std::span<const std::optional<int>> values);

    Step dive();
    [[nodiscard]] Step limit_reached() const;
    Step enter_next_node();
    Step take_middle_alternative(Branch& branch);
    void commit(Branch& branch);
    void impose(const Bound& bound);
    Step visit();
    Step finish_by_completion();
    void branch();
    NodeId choice_point(unsigned alternatives);
    Step accept() { return membership_ != nullptr ? accept_in_team() : take_solution(); }
    Step take_solution();
    void fail();

    Step do_task(const Task& task);
    bool catch_up();
    void share_work();
    Step accept_in_team();

    void save(Branch& branch);
    /// Puts the branch's state in current_. Returns false if the search was stopped meanwhile.
    [[nodiscard]] bool restore(Branch& branch);
    [[nodiscard]] Propagation settle();
    [[nodiscard]] std::unique_ptr<ModelSpace> copy(const ModelSpace& space);
    void discard_current();

    const flatzinc::Instance& instance_;
    const flatzinc::Model& model_;
    const flatzinc::SolveOptions& options_;
    const Slots& slots_;
    Branching& branching_;
    Recorder& recorder_;
    flatzinc::SolveMonitor& monitor_;

    /// Null in a search on one thread.
    Membership* membership_ = nullptr;
    /// Null after a leaf.
    std::unique_ptr<ModelSpace> current_;
    /// For current_, unless it has been copied since the latest origin.
    std::optional<Recipe> recipe_;
    Copier copier_{recorder_};
    CopyPolicy policy_{model_, options_};
    std::vector<Branch> path_;
    std::vector<Decision> decisions_;
    std::vector<Decision> solution_path_;
    Base base_;
    std::uint64_t failure_limit_ = UINT64_MAX;
    std::uint64_t cutoffs_ = 0;
    Gecode::Rnd random_;

    Statistics statistics_;
    Bound best_;
    Objective objective_;
    Objective root_bound_;
    /// The values of the neighbourhood's variables in the latest solution.
    std::vector<std::optional<int>> incumbent_;
};

} // namespace cptrace::gecode
