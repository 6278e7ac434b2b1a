// Tells an emitter what the solver does, in the words that a profile allows.
#pragma once

#include <cptrace/schema/rules.hpp>
#include <cptrace/solvers/reference/kernel/propagator.hpp>
#include <cptrace/tracer/emitting/sampler.hpp>

#include <functional>

namespace cptrace::reference {

/// The families of solvers that it can play. Each has a profile in docs/events.md.
enum class Family : std::uint8_t { indexical, event, explaining };

[[nodiscard]] std::string_view name(Family profile);
/// Throws Error for any other name than theirs.
[[nodiscard]] Family parse_profile(std::string_view name);

class Recorder;

struct Recording {
    /// Null records nothing. It must outlive the solver, and have no declarations but of files,
    /// frames, enumerations and the solvers around a nested one.
    Emitter* emitter = nullptr;
    Level level = Level::full;
    /// The size of the trace, in bytes, past which recording drops to the search level.
    std::uint64_t max_size = UINT64_MAX;
    std::function<void()> on_drop;
    /// Of a nested solver. `Recorder::nested` sets it.
    Recorder* outer = nullptr;
};

/// What the trace of such a solver says of itself.
[[nodiscard]] Header make_header(Family profile, Level recorded = Level::full);
/// The same for a solver with a Strategy, which wakes constraints for no solver event.
[[nodiscard]] Header make_strategy_header(Level recorded = Level::full);

/// Each function does nothing if the level has no such port.
class Recorder {
public:
    Recorder(Family profile, Recording recording);
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;
    ~Recorder();

    [[nodiscard]] bool full() const { return level_ == Level::full; }
    [[nodiscard]] Sampler& sampler() { return outermost_->sampler_; }
    /// For a solver that searches inside this one's `SearchPlan::nested`, in the same trace.
    [[nodiscard]] Recording nested() { return {emitter_, level_, UINT64_MAX, {}, this}; }
    [[nodiscard]] bool is_nested() const { return outermost_ != this; }

    /// The next variable of the store. A constant has no declaration, and so no id.
    void add_constant() { ids_.push_back(VariableId::none); }
    void add_variable(VariableDeclaration declaration);
    [[nodiscard]] VariableId id(Var x) const {
        return x == Var::none ? VariableId::none : ids_[number(x)];
    }
    [[nodiscard]] Var variable(VariableId id) const {
        return outermost_->variables_.at(number(id));
    }
    ConstraintId declare(ConstraintDeclaration declaration);
    ConstraintId declare(const Decision& decision) {
        return level_ == Level::none ? decision_id(0) : emitter_->new_decision(decision);
    }

    void post(ConstraintId id) {
        if (level_ != Level::none) {
            emitter_->post(id);
        }
    }
    void schedule(Var x, SolverEvents event) {
        if (full()) {
            emitter_->schedule(ConstraintId::none, id(x), event);
        }
    }
    void schedule(ConstraintId constraint) {
        if (full()) {
            emitter_->schedule(constraint, VariableId::none, 0);
        }
    }
    void awake(ConstraintId constraint, Var x, SolverEvents event) {
        if (full()) {
            emitter_->awake(constraint, id(x), event);
        }
    }
    /// `after` is empty for a domain that is emptied. Only `explaining` has an explanation.
    void reduce(ConstraintId constraint, Var x, Ranges removed, Range before, Range after,
                Extra reason);
    /// Ends a run: with suspend, entail or reject.
    void conclude(ConstraintId id, Outcome outcome, bool just_posted);
    void remove(ConstraintId id);
    void restore(Var x, Ranges values);

    NodeId choice_point(std::uint64_t alternatives);
    void solution(const Objective& objective);
    void failure();
    void skipped();
    void back_to(NodeId node);
    void restart(NodeId node);
    void annotation(std::string name, Stage stage, std::int64_t value = 0);
    [[nodiscard]] bool has_nodes() const { return has_nodes_; }

private:
    void check_size();

    Family profile_;
    Recording recording_;
    Emitter* emitter_;
    Level level_;
    std::vector<VariableId> ids_;
    /// Its sampler and its counts serve for all the solvers inside it.
    Recorder* outermost_;
    /// By id, each in the store of the solver that declared it.
    std::vector<Var> variables_;
    std::size_t outer_variables_;
    std::uint64_t constraints_ = 0;
    std::uint64_t runs_ = 0;
    bool has_nodes_ = false;
    Sampler sampler_;
};

} // namespace cptrace::reference
