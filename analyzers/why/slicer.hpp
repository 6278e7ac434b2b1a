// Slices a path backwards: keeps just the reductions that a failure or a removal rests on.
#pragma once

#include <cptrace/analyzers/why/model_knowledge.hpp>
#include <cptrace/analyzers/why/rewinder.hpp>

#include <set>

namespace cptrace {

/// It keeps the facts that still need a cause. A reduction that gives one of them becomes a step,
/// and its premises need causes in turn. Those are the solver's explanation if there is one, or
/// else what the constraint's Refuter asks for, or else all that its variables had lost.
class Slicer {
public:
    /// It is given the steps latest first.
    using OnStep = std::function<void(WhyStep&&)>;

    /// Each slicer answers one question, about the end of the log's current path.
    Slicer(const PathLog& log, ModelKnowledge& model, OnStep on_step = {});

    /// Before the question, it stands at the end of the path.
    [[nodiscard]] const Rewinder& path() const { return path_; }

    /// The fact must hold.
    void explain(const Fact& fact);
    /// The constraint must have been posted.
    void explain_post(ConstraintId id);
    /// Returns false if the path shows no cause, and then names all that is in the store.
    bool explain_failure();

    /// The constraints and decisions of the explanation.
    [[nodiscard]] const std::set<ConstraintId>& named() const { return named_; }
    /// Those among them that follow from the others.
    [[nodiscard]] const std::set<ConstraintId>& derived() const { return derived_; }
    [[nodiscard]] bool used_solver() const { return used_solver_; }

private:
    void walk();
    void explain_derivation(std::size_t position);
    void explain_run(std::size_t first, std::size_t end, bool rejected);
    void explain_rejection(WhyStep failure);
    bool by_clash(const WhyStep& failure, VariableId variable, ConstraintId watcher);
    bool by_decision(WhyStep& step) const;
    bool by_solver(WhyStep& step, std::size_t position);
    bool by_refuter(WhyStep& step, const RangeSet& left);
    void by_scope(WhyStep& step);
    void add(WhyStep step);
    void name(ConstraintId id);
    void name_ties(const WhyStep& step);
    void need(const Fact& fact);

    ModelKnowledge& model_;
    Rewinder path_;
    OnStep on_step_;
    /// By variable id.
    std::vector<Fact> needed_;
    std::set<ConstraintId> named_;
    std::set<ConstraintId> derived_;
    NodeId node_ = NodeId::none;
    bool used_solver_ = false;
};

} // namespace cptrace
